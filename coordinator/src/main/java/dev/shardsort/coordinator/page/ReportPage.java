package dev.shardsort.coordinator.page;

import dev.shardsort.Mode;
import dev.shardsort.Sampling;
import dev.shardsort.Setting;
import dev.shardsort.SortReport;
import dev.shardsort.report.Figures;
import dev.shardsort.report.Table;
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
    Run run = new Run(Setting.spell(report.mode()), report.phaseMillis(), report);
    Element main = Element.of("main").add(header("Sort of", input), facts(report), remarks(report));
    main.add(Page.section("Phases", "Wall-clock time.", TimeCharts.phases(List.of(run))));
    return Page.render("Sort of " + input, "", main.add(details(report)));
  }

  /** The page of a comparison: its conclusion, its tables, and then each run's details. */
  public static String ofComparison(
      String input, String method, String verdict, List<Table> tables, List<Run> runs) {
    Element main =
        Element.of("main")
            .add(
                header("Comparison on", input),
                Element.of("p.verdict", verdict),
                remarks(runs.get(0).report()));
    main.add(Page.section("Phases", "Median wall-clock time.", TimeCharts.phases(runs)));
    main.add(
        Page.section("Figures", method, tables.stream().map(Page::table).toArray(Element[]::new)));
    for (Run run : runs) {
      Element part =
          Element.of("details").add(Element.of("summary", run.label() + ": its median run"));
      // A sweep has too many runs to show at once.
      main.add(
          (runs.size() <= Mode.values().length ? part.with("open", "") : part)
              .add(facts(run.report()))
              .add(details(run.report())));
    }
    return Page.render("Comparison on " + input, "", main);
  }

  private static Element header(String kind, String input) {
    return Element.of("header")
        .add(Element.of("p.brand", "shardsort"), Element.of("h1", kind + " " + input));
  }

  private static Element facts(SortReport report) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Mode", Setting.spell(report.mode()));
    facts.put("Time", Figures.seconds((double) report.totalMillis()));
    facts.put("Records", Figures.count(report.inputRecords()));
    facts.put("Size", Figures.bytes((double) report.inputBytes()));
    facts.put(
        "Throughput", Figures.rate((double) report.inputBytes(), (double) report.totalMillis()));
    facts.put("Peak memory", Figures.bytes((double) report.peakMemoryBytes()));
    facts.put("Shards", Figures.count(report.shards()));
    facts.put(
        "Sampling",
        Setting.spell(report.sampling())
            + (report.sampling() == Sampling.REGULAR ? ", r=" : ", s=")
            + report.oversampling());
    facts.put("Baseline", Setting.spell(report.baseline()));
    facts.put("Exchanged", Figures.bytes((double) report.exchangedBytes()));
    facts.put("Spilled", Figures.bytes((double) report.spilledBytes()));
    facts.put("Retried tasks", Figures.count(report.retriedTasks()));
    Element list = Element.of("dl.facts");
    facts.forEach(
        (name, value) ->
            list.add(Element.of("div").add(Element.of("dt", name), Element.of("dd", value))));
    return list;
  }

  private static Element remarks(SortReport report) {
    Element list = Element.of("ul.remarks");
    report.warnings().forEach(warning -> list.add(Element.of("li.warning", "Warning: " + warning)));
    report.detected().forEach(found -> list.add(Element.of("li", "Detected " + found)));
    return list;
  }

  private static Element[] details(SortReport report) {
    String travel =
        report.mode() == Mode.CLUSTER
            ? "Bytes of blocks, with their keys. Those sent went over the network."
            : "Bytes of blocks, with their keys. In one process they pass by reference.";
    return new Element[] {
      Page.section("Timeline", "The tasks of each worker.", TimeCharts.timeline(report)),
      Page.section("Buckets", balance(report), BucketChart.of(report)),
      Page.section("Exchange", travel, TransferChart.of(report))
    };
  }

  private static String balance(SortReport report) {
    String bound =
        report.bucketBound() == 0
            ? "The paper gives no bound for this sort."
            : report.sampling() == Sampling.REGULAR
                ? "The bound is the paper's Lemma 1."
                : "The bound is the paper's Claim 1, which holds in all but one of n sorts.";
    return "Records in each. The largest has "
        + Figures.ratio(report.imbalance())
        + " times the mean. "
        + bound;
  }
}
