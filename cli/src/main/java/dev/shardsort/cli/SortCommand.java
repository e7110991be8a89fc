package dev.shardsort.cli;

import dev.shardsort.Setting;
import dev.shardsort.Settings;
import dev.shardsort.SortOptions;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.Sorter;
import dev.shardsort.coordinator.http.RemoteSort;
import dev.shardsort.coordinator.page.ReportPage;
import dev.shardsort.io.Destination;
import dev.shardsort.io.Source;
import dev.shardsort.report.Json;
import dev.shardsort.report.ReportJson;
import dev.shardsort.storage.Cancellation;
import java.util.List;
import java.util.Locale;

/** {@code shardsort sort}. */
final class SortCommand implements Command {
  @Override
  public String name() {
    return "sort";
  }

  @Override
  public String summary() {
    return "Sort files, as GNU sort does under LC_ALL=C.";
  }

  @Override
  public void describe(Syntax syntax) {
    syntax
        .operands("FILE", "0..*", "Files to sort together; none, or -, is standard input.")
        .option("FILE", "Write here, whole or not at all; it may be an input.", "-o", "--output")
        .with(SortArguments::describeFileList)
        .with(OrderCheck::describe)
        .settings(Settings.all())
        .with(SortArguments::describeRandomSource)
        .with(ReportFile::describe)
        .with(ProgressDisplay::describe)
        .option("URL", "Sort on a standing cluster.", "--cluster")
        .with(ClusterOptions::describeSecurity)
        .examples(
            "shardsort sort big.txt -o sorted.txt",
            "shardsort sort -t, -k2,2 -k3,3nr --limit 10 rows.txt",
            "shardsort sort --by city --by amount:num:desc sales.csv",
            "shardsort sort --record-size 100 --key-size 10 in.dat -o out.dat");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    if (OrderCheck.isAsked(invocation)) {
      return OrderCheck.run(invocation, terminal);
    }
    SortOptions options = SortArguments.options(invocation);
    List<String> names = SortArguments.inputs(invocation, terminal);
    List<Source> sources = names.stream().map(terminal::source).toList();
    Destination named = terminal.destination(SortArguments.output(invocation));
    try (ReportFile reportFile = ReportFile.open(invocation, terminal)) {
      SortReport report;
      try (ProgressDisplay progress = ProgressDisplay.of(invocation, terminal, names)) {
        Destination destination = progress.yieldingTo(named);
        report =
            invocation.has("--cluster")
                ? RemoteSort.run(
                    ClusterOptions.client(invocation),
                    options,
                    sources,
                    destination,
                    terminal.signals().hold(),
                    progress.meter())
                : Sorter.sort(options, sources, destination, new Cancellation(), progress.meter());
      }
      reportFile.write(
          () -> Json.write(ReportJson.toMap(report)),
          () ->
              ReportPage.ofSort(Source.title(sources.stream().map(Source::name).toList()), report));
      report.warnings().forEach(warning -> terminal.say("warning: " + warning));
      if (invocation.has("--verbose")) {
        report.detected().forEach(terminal::say);
        terminal.say(summarize(report));
      }
    }
    return DONE;
  }

  private static String summarize(SortReport report) {
    return String.format(
        Locale.ROOT,
        "%s: %d records, %d bytes, %d shards, %d buckets, %s sampling (%d), %d bytes spilled%n"
            + "  %d ms: %s",
        Setting.spell(report.mode()),
        report.records(),
        report.bytes(),
        report.shards(),
        report.bucketRecords().size(),
        Setting.spell(report.sampling()),
        report.oversampling(),
        report.spilledBytes(),
        report.totalMillis(),
        report.phaseMillis());
  }
}
