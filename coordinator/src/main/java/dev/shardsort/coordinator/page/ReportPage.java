package dev.shardsort.coordinator.page;

import static dev.shardsort.coordinator.page.HtmlElement.element;

import dev.shardsort.Mode;
import dev.shardsort.Sampling;
import dev.shardsort.SortReport;
import dev.shardsort.options.Setting;
import dev.shardsort.support.text.HumanUnits;
import dev.shardsort.support.text.TextTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A report as one self-contained page, with no script. */
public final class ReportPage {
  /** One way of sorting, the time of its phases, and a typical run of it. */
  public record Run(String label, Map<String, Long> phaseMillis, SortReport report) {}

  private ReportPage() {}

  /** The page of one sort. */
  public static String ofSort(String input, SortReport report) {
    Run run = new Run(Setting.nameOf(report.mode()), report.phaseMillis(), report);
    HtmlElement main =
        element("main")
            .add(
                header("Sort of", input, report.job(), /* hasOptions= */ true),
                facts(report),
                remarks(report.warnings(), report));
    main.add(Page.section("Phases", "Wall-clock time.", TimeCharts.phases(List.of(run))));
    return Page.render("Sort of " + input, "", main.add(details(report)));
  }

  /** The page of a comparison: its conclusion, its tables, and then each run's details. */
  public static String ofComparison(
      String input,
      String method,
      String verdict,
      List<TextTable> tables,
      List<Run> runs,
      List<String> warnings) {
    SortReport first = runs.get(0).report();
    HtmlElement main =
        element("main")
            .add(
                header("Comparison on", input, first.job(), /* hasOptions= */ false),
                element("p.verdict", verdict),
                remarks(warnings, first));
    main.add(Page.section("Phases", "Median wall-clock time.", TimeCharts.phases(runs)));
    main.add(
        Page.section(
            "Figures", method, tables.stream().map(Page::table).toArray(HtmlElement[]::new)));
    for (Run run : runs) {
      HtmlElement part =
          element("details").add(element("summary", run.label() + ": its median run"));
      // A sweep has too many runs to show at once.
      main.add(
          (runs.size() <= Mode.values().length ? part.with("open", "") : part)
              .add(facts(run.report()))
              .add(details(run.report())));
    }
    return Page.render("Comparison on " + input, "", main);
  }

  private static HtmlElement header(
      String kind, String input, SortReport.JobInfo job, boolean hasOptions) {
    HtmlElement header =
        element("header").add(element("p.brand", "shardsort"), element("h1", kind + " " + input));
    if (job.started().isEmpty()) {
      return header;
    }
    HtmlElement about =
        element("p.about")
            .add(
                element("time", job.started().replace("T", " ").replace("Z", " UTC"))
                    .with("datetime", job.started()))
            .text(job.id().isEmpty() ? ". " : ", job " + job.id() + ". ")
            .text(
                job.keys().isEmpty()
                    ? "No keys were given."
                    : "Keys: " + String.join(", ", job.keys()) + ".");
    return header.add(hasOptions ? about.add(element("code.options", job.options())) : about);
  }

  private static HtmlElement facts(SortReport report) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Mode", Setting.nameOf(report.mode()));
    facts.put("Time", HumanUnits.seconds((double) report.totalMillis()));
    facts.put("Records", HumanUnits.count(report.inputRecords()));
    if (report.records() != report.inputRecords()) {
      facts.put("Records written", HumanUnits.count(report.records()));
    }
    facts.put("Size", HumanUnits.bytes((double) report.inputBytes()));
    facts.put(
        "Throughput", HumanUnits.rate((double) report.inputBytes(), (double) report.totalMillis()));
    facts.put(
        report.mode() == Mode.CLUSTER ? "Peak memory of all nodes" : "Peak memory",
        HumanUnits.bytes((double) report.peakMemoryBytes()));
    facts.put("Shards", HumanUnits.count(report.shards()));
    facts.put(
        "Sampling",
        Setting.nameOf(report.sampling())
            + (report.sampling() == Sampling.REGULAR ? ", r=" : ", s=")
            + report.oversampling());
    facts.put("Baseline", Setting.nameOf(report.baseline()));
    facts.put("Exchanged", HumanUnits.bytes((double) report.exchangedBytes()));
    facts.put("Spilled", HumanUnits.bytes((double) report.spilledBytes()));
    facts.put("Retried tasks", HumanUnits.count(report.retriedTasks()));
    HtmlElement list = element("dl.facts");
    facts.forEach(
        (name, value) -> list.add(element("div").add(element("dt", name), element("dd", value))));
    return list;
  }

  private static HtmlElement remarks(List<String> warnings, SortReport report) {
    HtmlElement list = element("ul.remarks");
    warnings.forEach(warning -> list.add(element("li.warning", "Warning: " + warning)));
    report.detected().forEach(found -> list.add(element("li", "Detected " + found)));
    return list;
  }

  private static HtmlElement[] details(SortReport report) {
    String travel =
        report.mode() == Mode.CLUSTER
            ? "Bytes of blocks, with their keys. Those sent went over the network."
            : "Bytes of blocks, with their keys. In one process they pass by reference.";
    List<HtmlElement> sections =
        new ArrayList<>(
            List.of(
                Page.section("Timeline", "The tasks of each worker.", TimeCharts.timeline(report)),
                Page.section("Buckets", balance(report), BucketChart.of(report)),
                Page.section("Exchange", travel, TransferChart.of(report))));
    if (!report.folders().isEmpty()) {
      sections.add(Page.section("Workers' folders", "What was read where.", folders(report)));
    }
    return sections.toArray(HtmlElement[]::new);
  }

  private static HtmlElement[] folders(SortReport report) {
    List<HtmlElement> parts = new ArrayList<>();
    parts.add(
        Page.table(
            new TextTable(
                List.of("Folder", "Worker", "Files", "Size"),
                report.folders().stream()
                    .map(
                        folder ->
                            List.of(
                                folder.folder(),
                                folder.worker(),
                                HumanUnits.count(folder.files()),
                                HumanUnits.bytes((double) folder.bytes())))
                    .toList())));
    for (SortReport.FolderShare folder : report.folders()) {
      int more = folder.files() - folder.paths().size();
      if (folder.files() > 0) {
        parts.add(
            element(
                "p.note",
                folder.folder()
                    + ": "
                    + String.join(", ", folder.paths())
                    + (more > 0 ? " and " + HumanUnits.count(more) + " more" : "")));
      }
    }
    return parts.toArray(HtmlElement[]::new);
  }

  private static String balance(SortReport report) {
    String bound =
        report.bucketBound() == 0
            ? "For this kind of sort, no bound is known."
            : report.sampling() == Sampling.REGULAR
                ? "Regular sampling never exceeds the bound."
                : "Random sampling keeps the bound in all but one of n sorts of n records.";
    return "Records in each. The largest has "
        + HumanUnits.ratio(report.imbalance())
        + " times the mean. "
        + bound;
  }
}
