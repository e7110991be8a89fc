package dev.shardsort.cli.compare;

import dev.shardsort.Mode;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.page.ReportPage;
import dev.shardsort.support.text.HumanUnits;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.Printable;
import dev.shardsort.support.text.TextTable;
import dev.shardsort.support.timing.AlternatingRuns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The results of sorting one input in several ways. */
final class Comparison {
  private static final int FORMAT_VERSION = 1;

  private final String input;
  private final List<TimedRun> runs;
  private final List<VariantResults> series = new ArrayList<>();

  /** Speed-ups are relative to this: the quickest variant of the first mode. */
  private final VariantResults reference;

  private Comparison(String input, List<Variant> variants, List<TimedRun> runs) {
    this.input = input;
    this.runs = runs;
    for (Variant variant : variants) {
      series.add(
          new VariantResults(
              variant, runs.stream().filter(run -> run.variant().equals(variant)).toList()));
    }
    reference =
        series.stream()
            .filter(each -> each.variant().mode() == variants.get(0).mode())
            .min(Comparator.comparingDouble(VariantResults::millis))
            .orElseThrow();
  }

  /**
   * Runs each variant once a round. Each round starts with the next mode, so none always goes
   * first.
   */
  static Comparison run(
      String input, List<Variant> variants, int rounds, Function<Variant, TimedRun> runner) {
    List<Mode> modes = variants.stream().map(Variant::mode).toList();
    boolean oneMode = modes.get(0) == modes.get(modes.size() - 1);
    int[] firsts =
        IntStream.range(0, modes.size())
            .filter(i -> oneMode || modes.indexOf(modes.get(i)) == i)
            .toArray();
    return new Comparison(
        input,
        variants,
        Arrays.stream(AlternatingRuns.order(variants.size(), rounds, firsts))
            .mapToObj(i -> runner.apply(variants.get(i)))
            .toList());
  }

  /** Whether every run wrote the same bytes. */
  boolean isIdentical() {
    return runs.stream().map(TimedRun::outputDigest).distinct().count() == 1;
  }

  /** Those of all runs. One that only some variants have names them. */
  List<String> warnings() {
    Map<String, Set<String>> labels = new LinkedHashMap<>();
    runs.forEach(
        run ->
            run.report()
                .warnings()
                .forEach(
                    warning ->
                        labels
                            .computeIfAbsent(warning, same -> new LinkedHashSet<>())
                            .add(run.variant().label())));
    return labels.entrySet().stream()
        .map(
            each ->
                (each.getValue().size() == series.size()
                        ? ""
                        : String.join(", ", each.getValue()) + ": ")
                    + each.getKey())
        .toList();
  }

  /** The conclusion; or, if the outputs differ, whose do. */
  String verdict() {
    if (isIdentical()) {
      return Verdict.of(series);
    }
    TimedRun first = runs.get(0);
    return "The outputs differ: "
        + runs.stream()
            .filter(run -> !run.outputDigest().equals(first.outputDigest()))
            .map(run -> run.variant().label())
            .distinct()
            .collect(Collectors.joining(", "))
        + " wrote different output from the first run of "
        + first.variant().label()
        + ".";
  }

  /** The results for a terminal. {@code remark} is appended to the description of the method. */
  String toText(String remark) {
    StringJoiner text = new StringJoiner("\n", "", "\n");
    text.add(Printable.of(input) + ": " + method(remark).replace(". ", ".\n") + "\n");
    tables().forEach(table -> text.add(table.toText()));
    return text.add(verdict()).toString();
  }

  String toHtml(String remark, List<String> warnings) {
    List<ReportPage.Run> pageRuns =
        series.stream()
            .map(
                each ->
                    new ReportPage.Run(each.variant().label(), each.phaseMillis(), each.typical()))
            .toList();
    return ReportPage.ofComparison(input, method(remark), verdict(), tables(), pageRuns, warnings);
  }

  /** The stored form. Fields may be added; none is ever renamed or removed. */
  String toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("formatVersion", FORMAT_VERSION);
    json.put("input", input);
    json.put("identical", isIdentical());
    json.put("verdict", verdict());
    json.put("runs", runs.stream().map(TimedRun::toMap).toList());
    return Json.write(json);
  }

  private String method(String remark) {
    SortReport any = reference.typical();
    int rounds = reference.runs().size();
    return HumanUnits.count(any.inputRecords())
        + " records, "
        + HumanUnits.bytes((double) any.inputBytes())
        + (isIdentical() ? ", the same output from every run. " : ". ")
        + (rounds == 1 ? "One run each" : "Medians of " + rounds + " alternating runs")
        + ", in fresh processes; times include start-up."
        + (remark.isEmpty() ? "" : " " + remark);
  }

  private List<TextTable> tables() {
    List<String> phases = new ArrayList<>(reference.phaseMillis().keySet());
    phases.set(0, "start-up");
    return List.of(
        table(
            List.of("Median", "Spread", "Throughput", "Speed-up", "Threads", "Efficiency"),
            this::times),
        table(
            phases, each -> each.phaseMillis().values().stream().map(HumanUnits::seconds).toList()),
        table(
            List.of("Largest bucket / mean", "Exchanged", "Spilled", "Peak memory"),
            Comparison::costs));
  }

  private TextTable table(List<String> headings, Function<VariantResults, List<String>> figures) {
    return new TextTable(
        prefixed("Run", headings),
        series.stream()
            .map(each -> prefixed(each.variant().label(), figures.apply(each)))
            .toList());
  }

  private List<String> times(VariantResults each) {
    double speedUp = reference.millis() / each.millis();
    return List.of(
        HumanUnits.seconds(each.millis()),
        HumanUnits.ratio(each.leastMillis() / 1000)
            + " to "
            + HumanUnits.seconds(each.mostMillis()),
        HumanUnits.rate((double) each.typical().inputBytes(), each.millis()),
        HumanUnits.ratio(speedUp),
        HumanUnits.count(each.threads()),
        HumanUnits.percent(speedUp * reference.threads() / each.threads()));
  }

  private static List<String> costs(VariantResults each) {
    return List.of(
        HumanUnits.ratio(each.median(run -> run.report().imbalance())),
        HumanUnits.bytes(each.median(run -> (double) run.report().exchangedBytes())),
        HumanUnits.bytes(each.median(run -> (double) run.report().spilledBytes())),
        HumanUnits.bytes(
            each.runs().stream()
                .mapToDouble(run -> (double) run.report().peakMemoryBytes())
                .max()
                .orElseThrow()));
  }

  private static List<String> prefixed(String first, List<String> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).toList();
  }
}
