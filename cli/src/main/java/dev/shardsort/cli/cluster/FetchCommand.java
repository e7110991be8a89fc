package dev.shardsort.cli.cluster;

import dev.shardsort.SortException;
import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.command.ReportFile;
import dev.shardsort.cli.command.SortArguments;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.ProgressDisplay;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.coordinator.http.client.RemoteSort;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.options.Settings;
import dev.shardsort.output.Destination;
import dev.shardsort.support.text.Printable;
import java.util.List;

/** {@code shardsort fetch}. */
public final class FetchCommand extends Command {
  public FetchCommand() {
    super("fetch", "Write the output of a detached cluster job, or one on the workers.");
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    syntax
        .operand("JOB", "The job's id, as sort --detach printed it; or an output in workers://.")
        .option("FILE", "Write here, whole or not at all.", "-o", "--output")
        .option("DIR", "Write the parts here, if the job makes parts.", "--output-dir")
        .settings(List.of(Settings.BUFFER_SIZE, Settings.TEMPORARY_DIRECTORY))
        .with(ReportFile::describe)
        .with(ProgressDisplay::describe)
        .with(ClusterOptions::describeClient)
        .examples(
            "shardsort fetch 535cba2a-a203 --cluster http://127.0.0.1:7700 -o sorted.txt",
            "shardsort fetch workers://sorted --cluster http://127.0.0.1:7700 --output-dir sorted");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    Destination named = terminal.destination(SortArguments.output(invocation));
    if (WorkerPath.matches(invocation.operands().get(0))) {
      return fetchFolder(invocation, terminal, named);
    }
    try (ReportFile reportFile = ReportFile.open(invocation, terminal, List.of())) {
      RemoteSort.Fetched fetched;
      try (ProgressDisplay display = ProgressDisplay.of(invocation, terminal, List.of())) {
        fetched =
            RemoteSort.fetch(
                ClusterOptions.client(invocation),
                invocation.operands().get(0),
                invocation.sortOptions(),
                display.hiddenBefore(named),
                invocation.has("--output-dir"),
                terminal.signals().hold(),
                display.progress());
      }
      reportFile.write(fetched.input(), fetched.report());
      terminal.printWarnings(fetched.report().warnings());
      fetched
          .sharedOutput()
          .ifPresent(path -> terminal.printMessage("the output is in " + Printable.of(path)));
    }
    return DONE;
  }

  private static int fetchFolder(Invocation invocation, Terminal terminal, Destination named) {
    if (invocation.has("--report")) {
      throw SortException.usage("only a job has a --report; give fetch its id");
    }
    try (ProgressDisplay display = ProgressDisplay.of(invocation, terminal, List.of())) {
      ClusterOptions.folders(invocation)
          .fetch(
              WorkerPath.parse(invocation.operands().get(0)),
              display.hiddenBefore(named),
              invocation.has("--output-dir"),
              invocation.sortOptions(),
              terminal.signals().hold(),
              display.progress());
    }
    return DONE;
  }
}
