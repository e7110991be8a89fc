package dev.shardsort.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What can be measured. To add a scenario, add a constant and the method that prepares it. */
enum Scenario {
  TERA("default options against GNU sort at its fastest setting", Scenario::tera),
  SHAPES("sorted, reversed, all-equal and long-prefix lines against random", Scenario::shapes),
  STARTUP("ten lines", Scenario::startup),
  THRESHOLD("sequential against multicore, at sizes up to --records", Scenario::threshold),
  CLUSTER("two warm one-core workers with TLS against multicore", Scenario::cluster),
  SPILL("against GNU sort, both under -S 100M", Scenario::spill),
  GROWTH("--records and ten times as many, under -S 100M", Scenario::growth),
  KEYS("tsv rows by one number, and by text then number, against GNU sort", Scenario::keys),
  CSV("csv rows by text then number, against DuckDB", Scenario::csv);

  private static final int TERA_KEY_CHARACTERS = 10;
  private static final int TERA_FILLER_CHARACTERS = 89;
  private static final List<Integer> THRESHOLD_DIVISORS = List.of(100, 20, 10, 5, 2, 1);

  private final String summary;
  private final Preparation preparation;

  Scenario(String summary, Preparation preparation) {
    this.summary = summary;
    this.preparation = preparation;
  }

  static Scenario named(String name) {
    for (Scenario scenario : values()) {
      if (scenario.toString().equals(name)) {
        return scenario;
      }
    }
    throw new IllegalArgumentException("unknown scenario or option '" + name + "'; see --help");
  }

  String summary() {
    return summary;
  }

  /** Makes the inputs and says what to run on them. */
  List<Comparison> prepare(Workbench bench, long records) throws IOException {
    return preparation.prepare(bench, records);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static List<Comparison> tera(Workbench bench, long records) throws IOException {
    Path input = bench.generate("tera", records);
    return List.of(
        Comparison.of(lines(records), bench.shardsort(input), bench.gnuSort(input, "-S", "100M")));
  }

  private static List<Comparison> shapes(Workbench bench, long records) throws IOException {
    Path random = bench.generate("tera", records);
    String prefix = "x".repeat(TERA_FILLER_CHARACTERS);
    String constant = prefix + "x".repeat(TERA_KEY_CHARACTERS);
    Path sorted = bench.outputOf(bench.gnuSort(random));
    Path reversed = bench.outputOf(bench.gnuSort(random, "-r"));
    Path equal = bench.mapLines(random, line -> constant);
    Path prefixed = bench.mapLines(random, line -> prefix + line.substring(0, TERA_KEY_CHARACTERS));
    List<Contender> shapes =
        List.of(
            bench.shardsort(random).named("random"),
            bench.shardsort(sorted).named("sorted"),
            bench.shardsort(reversed).named("reversed"),
            bench.shardsort(equal).named("all equal"),
            bench.shardsort(prefixed).named("long common prefix"));
    List<Contender> oracles = shapes.stream().map(shape -> bench.gnuSort(shape.input())).toList();
    return List.of(new Comparison(lines(records), shapes, oracles));
  }

  private static List<Comparison> startup(Workbench bench, long unusedRecords) throws IOException {
    Path input = bench.generate("tera", 10);
    return List.of(
        new Comparison(lines(10), List.of(bench.shardsort(input)), List.of(bench.gnuSort(input))));
  }

  private static List<Comparison> threshold(Workbench bench, long records) throws IOException {
    List<Comparison> comparisons = new ArrayList<>();
    for (int divisor : THRESHOLD_DIVISORS) {
      Path input = bench.generate("tera", records / divisor);
      comparisons.add(
          Comparison.of(
              lines(records / divisor),
              bench.shardsort(input, "--mode", "sequential"),
              bench.shardsort(input, "--mode", "multicore")));
    }
    return comparisons;
  }

  private static List<Comparison> cluster(Workbench bench, long records) throws IOException {
    Path input = bench.generate("tera", records);
    Contender streamed = bench.shardsort(input, bench.cluster(2));
    return List.of(
        Comparison.of(
            lines(records),
            bench.shardsort(input, "--mode", "multicore"),
            streamed.with("--shared-storage").named("cluster, shared storage"),
            streamed.named("cluster, through the coordinator")));
  }

  private static List<Comparison> spill(Workbench bench, long records) throws IOException {
    Path input = bench.generate("tera", records);
    return List.of(
        Comparison.of(
            lines(records),
            bench.shardsort(input, "-S", "100M"),
            bench.gnuSort(input, "-S", "100M")));
  }

  private static List<Comparison> growth(Workbench bench, long records) throws IOException {
    List<Contender> sizes = new ArrayList<>();
    for (long size : List.of(records, 10 * records)) {
      sizes.add(bench.shardsort(bench.generate("tera", size), "-S", "100M").named(lines(size)));
    }
    List<Contender> oracles =
        sizes.stream().map(size -> bench.gnuSort(size.input(), "-S", "100M")).toList();
    return List.of(new Comparison("-S 100M", sizes, oracles));
  }

  private static List<Comparison> keys(Workbench bench, long records) throws IOException {
    Path input = bench.generate("tsv", records);
    List<Comparison> comparisons = new ArrayList<>();
    for (String keys : List.of("-k3,3n", "-k2,2 -k3,3n")) {
      String options = "-t\t " + keys;
      comparisons.add(
          Comparison.of(
              lines(records) + ", " + keys,
              bench.shardsort(input, options.split(" ")).named("shardsort"),
              bench
                  .gnuSort(input, (options + " -S 100M").split(" "))
                  .named("LC_ALL=C sort -S 100M")));
    }
    return comparisons;
  }

  private static List<Comparison> csv(Workbench bench, long records) throws IOException {
    Path input = bench.generate("csv", records);
    return List.of(
        Comparison.of(
            lines(records),
            bench.shardsort(input, "--by", "city", "--by", "amount"),
            bench.duckDb(input, "city, amount::DECIMAL(9, 2)")));
  }

  private static String lines(long records) {
    return String.format(Locale.ROOT, "%,d lines", records);
  }

  private interface Preparation {
    List<Comparison> prepare(Workbench bench, long records) throws IOException;
  }
}
