package dev.shardsort.cli.compare;

import dev.shardsort.Mode;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.page.ReportPage;
import dev.shardsort.report.Figures;
import dev.shardsort.report.Json;
import dev.shardsort.report.Printable;
import dev.shardsort.report.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The results of sorting one input in several ways. */
public final class Comparison {
  private static final int FORMAT_VERSION = 1;

  private final String input;
  private final List<Lap> laps;
  private final List<Series> series = new ArrayList<>();

  /** What speed-ups are measured from: the quickest series of the first mode. */
  private final Series reference;

  private Comparison(String input, List<Variant> variants, List<Lap> laps) {
    this.input = input;
    this.laps = laps;
    for (Variant variant : variants) {
      series.add(
          new Series(variant, laps.stream().filter(lap -> lap.variant().equals(variant)).toList()));
    }
    reference =
        series.stream()
            .filter(each -> each.variant().mode() == variants.get(0).mode())
            .min(Comparator.comparingDouble(Series::millis))
            .orElseThrow();
  }

  /**
   * Runs each variant once a round. Each round starts with the next mode, so none always goes
   * first.
   */
  public static Comparison run(
      String input, List<Variant> variants, int rounds, Function<Variant, Lap> runner) {
    List<Lap> laps = new ArrayList<>();
    List<Mode> modes = variants.stream().map(Variant::mode).toList();
    int first = 0;
    for (int round = 0; round < rounds; round++) {
      for (int place = 0; place < variants.size(); place++) {
        laps.add(runner.apply(variants.get((first + place) % variants.size())));
      }
      boolean oneMode = modes.get(0) == modes.get(modes.size() - 1);
      first = ((oneMode ? first : modes.lastIndexOf(modes.get(first))) + 1) % variants.size();
    }
    return new Comparison(input, variants, laps);
  }

  /** Whether every run wrote the same bytes. */
  public boolean isIdentical() {
    return laps.stream().map(Lap::outputDigest).distinct().count() == 1;
  }

  public List<String> warnings() {
    return laps.get(0).report().warnings();
  }

  /** The conclusion; or, if the outputs differ, whose do. */
  public String verdict() {
    if (isIdentical()) {
      return Verdict.of(series);
    }
    Lap first = laps.get(0);
    return "The outputs differ: "
        + laps.stream()
            .filter(lap -> !lap.outputDigest().equals(first.outputDigest()))
            .map(lap -> lap.variant().label())
            .distinct()
            .collect(Collectors.joining(", "))
        + " wrote other bytes than the first run of "
        + first.variant().label()
        + ".";
  }

  /** {@code remark} adds to the account of the method. */
  public String toText(String remark) {
    StringJoiner text = new StringJoiner("\n", "", "\n");
    text.add(Printable.of(input) + ": " + method(remark).replace(". ", ".\n") + "\n");
    tables().forEach(table -> text.add(table.toText()));
    return text.add(verdict()).toString();
  }

  public String toHtml(String remark) {
    List<ReportPage.Run> runs =
        series.stream()
            .map(
                each ->
                    new ReportPage.Run(each.variant().label(), each.phaseMillis(), each.typical()))
            .toList();
    return ReportPage.ofComparison(input, method(remark), verdict(), tables(), runs);
  }

  /** The stored form. Fields may be added; none is ever renamed or removed. */
  public String toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("formatVersion", FORMAT_VERSION);
    json.put("input", input);
    json.put("identical", isIdentical());
    json.put("verdict", verdict());
    json.put("runs", laps.stream().map(Lap::toMap).toList());
    return Json.write(json);
  }

  private String method(String remark) {
    SortReport any = reference.typical();
    int rounds = reference.laps().size();
    return Figures.count(any.inputRecords())
        + " records, "
        + Figures.bytes((double) any.inputBytes())
        + (isIdentical() ? ", the same output from every run. " : ". ")
        + (rounds == 1 ? "One run each" : "Medians of " + rounds + " alternating runs")
        + ", in fresh processes; times include start-up."
        + (remark.isEmpty() ? "" : " " + remark);
  }

  private List<Table> tables() {
    List<String> phases = new ArrayList<>(reference.phaseMillis().keySet());
    phases.set(0, "start-up");
    return List.of(
        table(
            List.of("Median", "Spread", "Throughput", "Speed-up", "Threads", "Efficiency"),
            this::times),
        table(phases, each -> each.phaseMillis().values().stream().map(Figures::seconds).toList()),
        table(
            List.of("Largest bucket / mean", "Exchanged", "Spilled", "Peak memory"),
            Comparison::costs));
  }

  private Table table(List<String> headings, Function<Series, List<String>> figures) {
    return new Table(
        prefixed("Run", headings),
        series.stream()
            .map(each -> prefixed(each.variant().label(), figures.apply(each)))
            .toList());
  }

  private List<String> times(Series each) {
    double speedUp = reference.millis() / each.millis();
    return List.of(
        Figures.seconds(each.millis()),
        Figures.ratio(each.leastMillis() / 1000) + " to " + Figures.seconds(each.mostMillis()),
        Figures.rate((double) each.typical().inputBytes(), each.millis()),
        Figures.ratio(speedUp),
        Figures.count(each.threads()),
        Figures.percent(speedUp * reference.threads() / each.threads()));
  }

  private static List<String> costs(Series each) {
    return List.of(
        Figures.ratio(each.median(lap -> lap.report().imbalance())),
        Figures.bytes(each.median(lap -> (double) lap.report().exchangedBytes())),
        Figures.bytes(each.median(lap -> (double) lap.report().spilledBytes())),
        Figures.bytes(
            each.laps().stream()
                .mapToDouble(lap -> (double) lap.report().peakMemoryBytes())
                .max()
                .orElseThrow()));
  }

  private static List<String> prefixed(String first, List<String> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).toList();
  }
}
