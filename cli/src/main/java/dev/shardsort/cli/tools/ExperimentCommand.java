package dev.shardsort.cli.tools;

import dev.shardsort.Sampling;
import dev.shardsort.SortException;
import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.ProgressDisplay;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.options.Setting;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.tools.experiment.Trial;
import dev.shardsort.tools.experiment.TrialRunner;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** {@code shardsort experiment}. */
public final class ExperimentCommand extends Command {
  /** Dividing every n by this makes all tables take well under a minute. */
  private static final int QUICK_DIVISOR = 128;

  private static final int PAPER_RUNS = 3;
  private static final Setting<Integer> TABLE =
      Setting.count("table", 1, Trial.TABLES, "Only this table; repeatable.");
  private static final Setting<Integer> RECORDS =
      Setting.count("records", 1, Integer.MAX_VALUE, "Only the rows with this n.");
  private static final Setting<Integer> RUNS =
      Setting.count("runs", 1, 100, "Runs to average (default 3, or 1 with --quick).");
  private static final String CSV_HEADER =
      "table,n,baseline,sampling,p,a,oversampling,threads,aloneSeconds,seconds,speedUp,largestBucket,bound\n";

  public ExperimentCommand() {
    super("experiment", "Repeat the tables of the paper that the algorithm is from.");
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    syntax
        .option(TABLE)
        .option(RECORDS)
        .option(RUNS)
        .flag("Divide every n by " + QUICK_DIVISOR + ". The full tables take hours.", "--quick")
        .flag("Print CSV, a line for each cell.", "--csv")
        .with(ProgressDisplay::describe)
        .examples(
            "shardsort experiment --quick",
            "shardsort experiment --table 1 --records 8192000 --csv");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    List<List<Trial>> rows = rows(invocation);
    boolean csv = invocation.has("--csv");

    terminal.print(
        csv ? CSV_HEADER : "Seconds, and in brackets the speed-up over the baseline alone.\n");
    int runs = invocation.get(RUNS).orElse(invocation.has("--quick") ? 1 : PAPER_RUNS);
    long totalBytes = rows.stream().mapToLong(ExperimentCommand::bytes).sum();
    long doneBytes = 0;
    try (ProgressDisplay display = ProgressDisplay.of(invocation, terminal, List.of());
        TrialRunner runner = new TrialRunner(runs)) {
      for (int i = 0; i < rows.size(); i++) {
        List<Trial> row = rows.get(i);
        if (!csv && (i == 0 || rows.get(i - 1).get(0).table() != row.get(0).table())) {
          display.hideDuring(() -> terminal.print(heading(row)));
        }
        String phase = "row " + (i + 1) + "/" + rows.size();
        display.progress().update(new Progress.Snapshot(phase, doneBytes, totalBytes));
        List<TrialRunner.Timing> timings = row.stream().map(runner::time).toList();
        doneBytes += bytes(row);
        display.hideDuring(() -> terminal.print(csv ? csvLines(timings) : textLine(timings)));
      }
    }
    return DONE;
  }

  private static List<List<Trial>> rows(Invocation invocation) {
    List<Integer> tables = invocation.values("--table").stream().map(TABLE::parse).toList();
    List<List<Trial>> rows = new ArrayList<>();
    for (int table :
        tables.isEmpty() ? IntStream.rangeClosed(1, Trial.TABLES).boxed().toList() : tables) {
      rows.addAll(Trial.rows(table, invocation.has("--quick") ? QUICK_DIVISOR : 1));
    }
    List<Integer> sizes = rows.stream().map(row -> row.get(0).records()).distinct().toList();
    invocation
        .get(RECORDS)
        .ifPresent(records -> rows.removeIf(row -> row.get(0).records() != records));
    if (rows.isEmpty()) {
      throw SortException.usage("no row has that many records; there are " + sizes);
    }
    return rows;
  }

  private static String heading(List<Trial> row) {
    Trial first = row.get(0);
    String name =
        (first.threads() == 1 ? "Sq" : "Mc")
            + (first.sampling() == Sampling.REGULAR ? "Det" : "Ran");
    StringBuilder text = new StringBuilder("\nTable " + first.table() + ": " + name);
    text.append(first.threads() == 1 ? "" : ", " + first.threads() + " threads")
        .append(format("\n%-26s%8s", "", "alone"));
    for (Trial trial : row) {
      text.append(
          format(
              "%16s",
              variesShards(row)
                  ? "p=" + trial.shards()
                  : trial.r() > 0 ? "r=" + trial.r() : "a=" + trial.a()));
    }
    return text.append('\n').toString();
  }

  private static String textLine(List<TrialRunner.Timing> timings) {
    Trial first = timings.get(0).trial();
    boolean variesShards = variesShards(timings.stream().map(TrialRunner.Timing::trial).toList());
    String label =
        "n="
            + first.records()
            + (variesShards ? "" : " p=" + first.shards())
            + " "
            + Setting.nameOf(first.baseline());
    StringBuilder text =
        new StringBuilder(format("%-26s%8.3f", label, timings.get(0).aloneSeconds()));
    timings.forEach(
        timing -> text.append(format("%9.3f (%.2f)", timing.seconds(), timing.speedUp())));
    return text.append('\n').toString();
  }

  private static long bytes(List<Trial> row) {
    return (long) row.size() * row.get(0).records() * TrialRunner.KEY_BYTES;
  }

  private static String csvLines(List<TrialRunner.Timing> timings) {
    return timings.stream().map(ExperimentCommand::csvLine).collect(Collectors.joining());
  }

  private static String csvLine(TrialRunner.Timing timing) {
    Trial trial = timing.trial();
    return format(
        "%d,%d,%s,%s,%d,%s,%d,%d,%.4f,%.4f,%.3f,%d,%s\n",
        trial.table(),
        trial.records(),
        Setting.nameOf(trial.baseline()),
        Setting.nameOf(trial.sampling()),
        trial.shards(),
        trial.r() > 0 ? "" : trial.a(),
        trial.oversampling(),
        trial.threads(),
        timing.aloneSeconds(),
        timing.seconds(),
        timing.speedUp(),
        timing.largestBucket(),
        trial.bound().isPresent() ? trial.bound().getAsLong() : "");
  }

  private static boolean variesShards(List<Trial> row) {
    return row.get(0).shards() != row.get(1).shards();
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
