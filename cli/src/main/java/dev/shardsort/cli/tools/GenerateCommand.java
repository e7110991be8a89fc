package dev.shardsort.cli.tools;

import dev.shardsort.SortException;
import dev.shardsort.cli.cluster.ClusterOptions;
import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.command.SortArguments;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.ProgressDisplay;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.folders.WorkerDestination;
import dev.shardsort.location.PlainOutput;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.tools.generate.DataKind;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** {@code shardsort generate}. */
public final class GenerateCommand extends Command {

  private static final Setting<Long> RECORDS =
      Setting.number("records", 0, Long.MAX_VALUE, "How many records to write.");

  public GenerateCommand() {
    super("generate", "Write seeded test data.");
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    syntax
        .operand("KIND", "One of " + Arrays.toString(DataKind.values()) + ".")
        .option(RECORDS)
        .settings(List.of(Settings.SEED))
        .option("FILE", "Write here instead of to standard output.", "-o", "--output")
        .option(
            "DIR",
            "Have each worker make a share, as parts in this workers:// folder.",
            "--output-dir")
        .with(ClusterOptions::describeFolders)
        .with(ProgressDisplay::describe)
        .examples(
            "shardsort generate tera --records 10000000 -o big.txt",
            "shardsort generate logs --records 10000000 --cluster URL --output-dir workers://logs");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    DataKind kind = DataKind.named(invocation.operands().get(0));
    long records = RECORDS.parse(invocation.required("--records"));
    long seed = invocation.sortOptions().seed();
    Destination destination = terminal.destination(SortArguments.output(invocation));
    if (destination instanceof WorkerDestination workers) {
      if (!invocation.has("--cluster")) {
        throw workers.path().needsCluster();
      }
      ClusterOptions.folders(invocation).generate(workers.path(), kind.toString(), records, seed);
      return DONE;
    }
    if (invocation.has("--output-dir") || invocation.has("--cluster")) {
      throw SortException.usage(
          "generate takes --cluster and --output-dir only together, with a folder in workers://");
    }
    try (ProgressDisplay display = ProgressDisplay.of(invocation, terminal, List.of());
        PlainOutput output =
            new PlainOutput(display.hiddenBefore(destination), SortOptions.DEFAULTS)) {
      write(kind, records, seed, output.sink(), display.progress());
      output.commit();
    }
    return DONE;
  }

  /** Writes the records. The progress bar's total is estimated from those written so far. */
  public static void write(
      DataKind kind, long records, long seed, ByteSink sink, Progress progress) {
    AtomicLong bytes = new AtomicLong();
    AtomicLong made = new AtomicLong();
    progress.startStage(
        () -> {
          long done = bytes.get();
          double share = (double) made.get() / (double) records;
          return new Progress.Snapshot(
              "generate", done, share > 0 ? (long) ((double) done / share) : done);
        });
    kind.write(records, seed, sink.counted(bytes::addAndGet), made::set);
  }
}
