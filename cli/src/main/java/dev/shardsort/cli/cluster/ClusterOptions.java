package dev.shardsort.cli.cluster;

import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.coordinator.http.client.ClusterClient;
import dev.shardsort.coordinator.http.client.RemoteFolders;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.security.Credentials;
import dev.shardsort.worker.security.DataRoots;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** The options that cluster commands share. */
public final class ClusterOptions {
  private static final Setting<Integer> PORT = Setting.count("port", 0, 0xffff, "");

  private static final Setting<Integer> DATA_PORT =
      Setting.count(
          "data-port", 0, 0xffff, "The port for blocks, input and output (default: any free one).");

  private ClusterOptions() {}

  public static void describeSecurity(CommandSyntax syntax) {
    syntax
        .option("DIR", "The folder with the cluster's certificate, key and token.", "--credentials")
        .flag("No TLS and no token: anybody who can connect is trusted.", "--insecure");
  }

  public static void describeClient(CommandSyntax syntax) {
    syntax
        .option("URL", "The coordinator's address, such as https://HOST:7700.", "--cluster")
        .with(ClusterOptions::describeSecurity);
  }

  static void describeNode(CommandSyntax syntax, int defaultPort) {
    syntax
        .option("HOST", "Listen here (default " + Endpoint.LOOPBACK + ").", "--host")
        .option(
            "N",
            "The port for other nodes; 0 picks a free one (default " + defaultPort + ").",
            "--port")
        .option(DATA_PORT)
        .option(
            "DIR",
            "Let --shared-storage jobs use this folder or s3:// prefix; repeatable.",
            "--data-root")
        .settings(List.of(Settings.BUFFER_SIZE, Settings.TEMPORARY_DIRECTORY))
        .with(ClusterOptions::describeSecurity);
  }

  /** The directory of the credentials, or none if the cluster is insecure. */
  static Optional<Path> credentials(Invocation invocation) {
    String named = invocation.value("--credentials");
    return invocation.has("--insecure")
        ? Optional.empty()
        : Optional.of(named == null ? Credentials.defaultDirectory() : Terminal.path(named));
  }

  public static ClusterClient client(Invocation invocation) {
    return new ClusterClient(
        invocation.required("--cluster"), credentials(invocation).orElse(null));
  }

  /** The workers' own folders, of which {@code --workers} may demand a number. */
  public static RemoteFolders folders(Invocation invocation) {
    return new RemoteFolders(client(invocation), invocation.get(Settings.WORKERS));
  }

  /**
   * For a command that reads its inputs itself: the terminal, with the workers' folders if it is
   * given a cluster.
   */
  public static Terminal reading(Invocation invocation, Terminal terminal, List<String> names) {
    return invocation.has("--cluster") && names.stream().anyMatch(WorkerPath::matches)
        ? terminal.reading(folders(invocation))
        : terminal;
  }

  /** For a command other than sort that can use {@code workers://}. */
  public static void describeFolders(CommandSyntax syntax) {
    describeClient(syntax);
    syntax.option("N", "Demand that exactly N workers with a folder take part.", "--workers");
  }

  static Endpoint endpoint(Invocation invocation, int defaultPort) {
    return new Endpoint(
        Objects.requireNonNullElse(invocation.value("--host"), Endpoint.LOOPBACK),
        invocation.get(PORT).orElse(defaultPort),
        invocation.get(DATA_PORT).orElse(0),
        credentials(invocation).map(Credentials::load).orElse(null));
  }

  static DataRoots dataRoots(Invocation invocation) {
    return DataRoots.of(invocation.values("--data-root").stream().map(Terminal::location).toList());
  }

  /** Turns on the log of events that only nodes keep, such as workers joining and leaving. */
  static void logEvents(Invocation invocation) {
    // Only nodes log times, since loading a date format takes a tenth of a small sort's time.
    System.setProperty("org.slf4j.simpleLogger.showDateTime", "true");
    System.setProperty("org.slf4j.simpleLogger.dateTimeFormat", "yyyy-MM-dd HH:mm:ss");
    if (!invocation.has("--verbose")) {
      System.setProperty("org.slf4j.simpleLogger.log.dev.shardsort", "info");
    }
  }
}
