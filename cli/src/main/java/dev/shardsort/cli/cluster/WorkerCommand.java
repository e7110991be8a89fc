package dev.shardsort.cli.cluster;

import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.worker.cluster.WorkerNode;
import dev.shardsort.worker.cluster.WorkerSettings;
import dev.shardsort.worker.security.Credentials;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** {@code shardsort worker}. */
public final class WorkerCommand extends Command {
  private static final int ANY_PORT = 0;

  /** A coordinator that was started at the same moment may still be making the credentials. */
  private static final int CREDENTIALS_POLLS = 50;

  private static final Duration CREDENTIALS_POLL = Duration.ofMillis(200);

  private static final Setting<Integer> TASK_TIMEOUT =
      Setting.count(
          "task-timeout",
          2,
          86_400,
          "Seconds after which a task that stands still is given up (default 60).");

  public WorkerCommand() {
    super("worker", "Run a worker of a standing cluster.");
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    syntax.option("HOST:PORT", "The coordinator's --host and --port.", "--join");
    ClusterOptions.describeNode(syntax, ANY_PORT);
    syntax
        .settings(List.of(Settings.PARALLEL))
        .option(TASK_TIMEOUT)
        .option(
            "DIR", "An existing folder, which jobs read and write as workers://.", "--local-dir")
        .examples(
            "shardsort worker --join 127.0.0.1:25520",
            "shardsort worker --join 10.0.0.1:25520 --host 10.0.0.2 -S 8G -T /scratch",
            "shardsort worker --join 10.0.0.1:25520 --host 10.0.0.2 --local-dir /var/data");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    ClusterOptions.logEvents(invocation);
    String join = invocation.required("--join");
    Optional<Path> credentials = ClusterOptions.credentials(invocation);
    for (int poll = 0;
        poll < CREDENTIALS_POLLS && !credentials.map(Credentials::areCompleteIn).orElse(true);
        poll++) {
      terminal.signals().hold().sleep(CREDENTIALS_POLL);
    }
    WorkerNode.run(
        new WorkerSettings(
            join,
            ClusterOptions.endpoint(invocation, ANY_PORT),
            invocation.sortOptions(),
            ClusterOptions.dataRoots(invocation),
            invocation.get(TASK_TIMEOUT).orElse(WorkerSettings.TASK_TIMEOUT_SECONDS),
            Optional.ofNullable(invocation.value("--local-dir")).map(Terminal::path).orElse(null)),
        terminal.signals().hold());
    return DONE;
  }
}
