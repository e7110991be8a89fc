package dev.shardsort.cli.packaging;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.cli.Main;
import dev.shardsort.cli.terminal.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Loads the classes of a sort in every mode, for the launcher to put in its class-data archive. */
final class ClassArchiveWarmup {
  private ClassArchiveWarmup() {}

  /** The one argument is a scratch directory. */
  public static void main(String[] arguments) {
    String input = Path.of(arguments[0], "input").toString();
    String output = Path.of(arguments[0], "output").toString();
    String report = Path.of(arguments[0], "report.json").toString();
    Main.setUpProcess(Terminal.system());
    run("sort", "--help");
    run("generate", "tera", "--records", "5000", "-o", input);
    run(
        "sort",
        "--mode",
        "sequential",
        input,
        "-o",
        output,
        "-S",
        "1",
        "-T",
        arguments[0],
        "--report",
        report);
    run("sort", "-k2,2n", "-k1", input, "-o", output);
    run("sort", report, "-o", output);
    System.setProperty("shardsort.LC_ALL", "en_US.UTF-8");
    run("sort", "--as-sort", report, "-o", output);
    run("generate", "csv", "--records", "100", "-o", output);
    run("sort", "--by", "city", "--by", "amount", output, "-o", output);
    run(
        "sort",
        "--per",
        "city",
        "--by",
        "id",
        "--limit",
        "1",
        "--keep",
        "last",
        "--keep-order",
        output,
        "-o",
        output);
    sortParquet(Path.of(arguments[0], "trips.parquet"));
    run("sort", "--mode", "threads", input, "-o", output);
    run("sort", "--mode", "multicore", input, "-o", output);
    run("sort", "--mode", "cluster", "--workers", "1", input, "-o", output);
    sortOnStandingCluster(Path.of(arguments[0], "credentials"), input, output);
    try {
      WarmupS3Server.start(Path.of(arguments[0]));
      run("sort", "s3://warmup/input", "-o", "s3://warmup/output");
    } catch (IOException noLoopback) {
      // The SDK's classes are left out.
    }
    System.exit(0);
  }

  private static void sortOnStandingCluster(Path credentials, String input, String output) {
    try {
      String url = WarmupCluster.start(credentials);
      run("sort", "--cluster", url, "--credentials", credentials.toString(), input, "-o", output);
    } catch (SortException noLoopback) {
      // A standing cluster's classes are left out.
    }
  }

  private static void sortParquet(Path file) {
    try (InputStream sample = ClassArchiveWarmup.class.getResourceAsStream("trips.parquet")) {
      Files.copy(requireNonNull(sample), file);
    } catch (IOException unwritable) {
      return;
    }
    run(
        "sort",
        "--by",
        "zone",
        "--by",
        "pickup_at",
        "--row-group-rows",
        "20",
        file.toString(),
        "-o",
        file.toString());
  }

  /** Ignores failures, as without loopback. They only leave some classes out of the archive. */
  private static void run(String... arguments) {
    Main.run(List.of(arguments), Terminal.system());
  }
}
