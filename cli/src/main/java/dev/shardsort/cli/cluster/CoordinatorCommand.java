package dev.shardsort.cli.cluster;

import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.coordinator.cluster.Timeouts;
import dev.shardsort.coordinator.http.server.ApiServer;
import dev.shardsort.coordinator.http.server.ServerSettings;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Sizes;
import dev.shardsort.worker.security.Credentials;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** {@code shardsort coordinator}. */
public final class CoordinatorCommand extends Command {
  private static final int PORT = 25520;
  private static final int DEFAULT_HTTP_PORT = 7700;

  private static final Setting<Integer> HTTP_PORT =
      Setting.count(
          "http-port", 0, 0xffff, "The port for clients (default " + DEFAULT_HTTP_PORT + ").");
  private static final Setting<Integer> WORKER_TIMEOUT =
      Setting.count(
          "worker-timeout", 2, 10, "Seconds of silence after which a worker is lost (default 10).");
  private static final Setting<Integer> WORKER_WAIT =
      Setting.count(
          "worker-wait",
          0,
          86_400,
          "Seconds that a job waits for a worker that it needs (default 30).");
  private static final Setting<Integer> MAX_JOBS =
      Setting.count("max-jobs", 1, 200, "Jobs that may be queued or running (default 32).");
  private static final Setting<Long> MAX_UPLOAD =
      new Setting<>(
          "max-upload",
          "",
          "SIZE",
          "The most input that one job may upload or unpack (default 1T).",
          Sizes::parse);
  private static final Setting<Integer> KEEP_OUTPUTS =
      Setting.count(
          "keep-outputs", 1, 8760, "Hours that a detached job's output is kept (default 24).");
  private static final Setting<Long> MAX_KEPT =
      new Setting<>(
          "max-kept",
          "",
          "SIZE",
          "Space for outputs that wait to be fetched (default 1T).",
          Sizes::parse);

  public CoordinatorCommand() {
    super("coordinator", "Run a standing cluster's coordinator.");
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    ClusterOptions.describeNode(syntax, PORT);
    List.of(HTTP_PORT, WORKER_TIMEOUT, WORKER_WAIT, MAX_JOBS, MAX_UPLOAD, KEEP_OUTPUTS, MAX_KEPT)
        .forEach(syntax::option);
    syntax.option(
        "DIR", "Keep jobs and the list of workers' folders here, across restarts.", "--state-dir");
    syntax.examples(
        "shardsort coordinator", "shardsort coordinator --host 10.0.0.1 --data-root /mnt/data");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    ClusterOptions.logEvents(invocation);
    Optional<Path> credentials = ClusterOptions.credentials(invocation);
    if (credentials.isPresent() && !Credentials.existIn(credentials.get())) {
      Credentials.create(credentials.get());
      terminal.printMessage("made new credentials in " + credentials.get());
    }
    ServerSettings.Admission usual = ServerSettings.Admission.DEFAULT;
    ServerSettings settings =
        new ServerSettings(
            ClusterOptions.endpoint(invocation, PORT),
            invocation.get(HTTP_PORT).orElse(DEFAULT_HTTP_PORT),
            credentials.map(Credentials::readToken).orElse(null),
            ClusterOptions.dataRoots(invocation),
            invocation.sortOptions(),
            new Timeouts(
                invocation.get(WORKER_TIMEOUT).orElse(Timeouts.DEFAULT.silenceSeconds()),
                invocation.get(WORKER_WAIT).orElse(Timeouts.DEFAULT.noWorkerSeconds())),
            new ServerSettings.Admission(
                invocation.get(MAX_JOBS).orElse(usual.maxJobs()),
                invocation.get(MAX_UPLOAD).orElse(usual.maxUploadBytes())),
            keeping(invocation));
    try (ApiServer server = new ApiServer(settings)) {
      server.serve(terminal.signals().hold());
    }
    return DONE;
  }

  private static ServerSettings.Keeping keeping(Invocation invocation) {
    ServerSettings.Keeping usual = ServerSettings.Keeping.DEFAULT;
    String state = invocation.value("--state-dir");
    return new ServerSettings.Keeping(
        state == null ? null : Terminal.path(state),
        invocation.get(KEEP_OUTPUTS).map(hours -> Duration.ofHours(hours)).orElse(usual.time()),
        invocation.get(MAX_KEPT).orElse(usual.maxBytes()));
  }
}
