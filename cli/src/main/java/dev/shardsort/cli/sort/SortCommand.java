package dev.shardsort.cli.sort;

import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.cli.cluster.ClusterOptions;
import dev.shardsort.cli.command.Command;
import dev.shardsort.cli.command.ReportFile;
import dev.shardsort.cli.command.SortArguments;
import dev.shardsort.cli.syntax.CommandSyntax;
import dev.shardsort.cli.syntax.Invocation;
import dev.shardsort.cli.terminal.ProgressDisplay;
import dev.shardsort.cli.terminal.Terminal;
import dev.shardsort.coordinator.http.client.RemoteSort;
import dev.shardsort.coordinator.local.LocalSort;
import dev.shardsort.input.Source;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.List;
import java.util.Locale;

/** {@code shardsort sort}. */
public final class SortCommand extends Command {
  public SortCommand() {
    super("sort", "Sort files, as GNU sort does under LC_ALL=C.");
  }

  @Override
  protected void describe(CommandSyntax syntax) {
    syntax
        .operands("FILE", "Files, s3:// or workers:// names; - or none is standard input.")
        .option(
            "FILE", "Write to this file or s3:// name, which may be an input.", "-o", "--output")
        .option("DIR", "Write the output as numbered parts in this folder.", "--output-dir")
        .with(SortArguments::describeFileList)
        .with(OrderCheck::describe)
        .with(KeyDebugging::describe)
        .settings(Settings.all())
        .with(SortArguments::describeRandomSource)
        .with(ReportFile::describe)
        .with(ProgressDisplay::describe)
        .option("URL", "Sort on a standing cluster.", "--cluster")
        .flag("Print the job's id and exit; see 'shardsort fetch'.", "--detach")
        .with(ClusterOptions::describeSecurity)
        .examples(
            "shardsort sort big.txt -o sorted.txt",
            "shardsort sort -t, -k2,2 -k3,3nr --limit 10 rows.txt",
            "shardsort sort --by city --by amount:num:desc sales.csv",
            "shardsort sort --per id --by ts --limit 1 --keep last changes.csv");
  }

  @Override
  public int run(Invocation invocation, Terminal terminal) {
    if (OrderCheck.isAsked(invocation)) {
      return OrderCheck.run(invocation, terminal);
    }
    SortOptions options = SortArguments.withParts(SortArguments.options(invocation), invocation);
    List<String> names = SortArguments.inputs(invocation, terminal);
    List<Source> sources = names.stream().map(terminal::source).toList();
    if (invocation.has("--detach")) {
      return detach(invocation, terminal, options, names, sources);
    }
    Destination named =
        KeyDebugging.around(
            terminal.destination(SortArguments.output(invocation)), invocation, options, terminal);
    try (ReportFile reportFile = ReportFile.open(invocation, terminal, names)) {
      SortReport report;
      try (ProgressDisplay display = ProgressDisplay.of(invocation, terminal, names)) {
        Destination destination = display.hiddenBefore(named);
        report =
            invocation.has("--cluster")
                ? RemoteSort.run(
                    ClusterOptions.client(invocation),
                    options,
                    sources,
                    destination,
                    terminal.signals().hold(),
                    display.progress())
                : LocalSort.sort(
                    options, sources, destination, new Cancellation(), display.progress());
      }
      reportFile.write(Source.title(sources.stream().map(Source::name).toList()), report);
      terminal.printWarnings(report.warnings());
      if (invocation.has("--verbose")) {
        report.detected().forEach(terminal::printMessage);
        terminal.printMessage(summarize(report));
      }
    }
    return DONE;
  }

  private static int detach(
      Invocation invocation,
      Terminal terminal,
      SortOptions options,
      List<String> names,
      List<Source> sources) {
    if (!invocation.has("--cluster")) {
      throw SortException.usage("--detach needs --cluster");
    }
    if (invocation.has("--report") || invocation.has("--debug")) {
      throw SortException.usage(
          "--detach cannot be used with --debug or --report; give --report to 'shardsort fetch'");
    }
    String output = SortArguments.output(invocation);
    String id;
    try (ProgressDisplay display = ProgressDisplay.of(invocation, terminal, names)) {
      id =
          RemoteSort.detach(
              ClusterOptions.client(invocation),
              options,
              sources,
              output == null ? null : terminal.destination(output),
              terminal.signals().hold(),
              display.progress());
    }
    terminal.print(id + "\n");
    return DONE;
  }

  private static String summarize(SortReport report) {
    return String.format(
        Locale.ROOT,
        "%s: %d records, %d bytes, %d shards, %d buckets, %s sampling (%d), %d bytes spilled%n"
            + "  %d ms: %s",
        Setting.nameOf(report.mode()),
        report.records(),
        report.bytes(),
        report.shards(),
        report.bucketRecords().size(),
        Setting.nameOf(report.sampling()),
        report.oversampling(),
        report.spilledBytes(),
        report.totalMillis(),
        report.phaseMillis());
  }
}
