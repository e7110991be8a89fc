package dev.shardsort.cli.cluster;

import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.command.ReportFile;
import dev.shardsort.cli.command.SortArguments;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.ProgressDisplay;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.coordinator.http.client.RemoteSort;
import dev.shardsort.options.Settings;
import dev.shardsort.output.Destination;
import dev.shardsort.support.text.Printable;
import java.util.List;

/** {@code shardsort fetch}. */
public final class FetchCommand extends Command {
  public FetchCommand() {
    super("fetch", "Wait for a detached cluster job, and write its output.");
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    syntax
        .operand("JOB", "The job's id, as sort --detach printed it.")
        .option("FILE", "Write here, whole or not at all.", "-o", "--output")
        .option("DIR", "Write the parts here, if the job makes parts.", "--output-dir")
        .settings(List.of(Settings.BUFFER_SIZE, Settings.TEMPORARY_DIRECTORY))
        .with(ReportFile::describe)
        .with(ProgressDisplay::describe)
        .with(ClusterOptions::describeClient)
        .examples("shardsort fetch 535cba2a-a203 --cluster http://127.0.0.1:7700 -o sorted.txt");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    Destination named = terminal.destination(SortArguments.output(invocation));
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
}
