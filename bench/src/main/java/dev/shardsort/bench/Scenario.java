package dev.shardsort.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** What can be measured. To add a scenario, add a constant and the method that prepares it. */
enum Scenario {
  TERA(
      "100-byte lines, against ClickHouse, Polars, DuckDB, GNU sort and a copy",
      (setup, records) -> lines(setup, "tera", records)),
  LOGS("the same for log lines", (setup, records) -> lines(setup, "logs", records)),
  URLS("the same for URLs", (setup, records) -> lines(setup, "urls", records)),
  WORDS(
      "the same for three times as many words",
      (setup, records) -> lines(setup, "words", 3 * records)),
  KEYS("tsv rows by one key and by two, against DuckDB and GNU sort", Scenario::keys),
  CSV("csv rows by text then number, against the same but GNU sort", Scenario::csv),
  PARQUET(
      "half as many rows of Parquet, against Polars and DuckDB; also in 200 MB",
      ParquetScenario::prepare),
  LOCALE(
      "log lines under en_US.UTF-8, which must be installed, against GNU sort", Scenario::locale),
  COUNT("--count on words, against GNU sort and uniq", Scenario::counts),
  NEWEST(
      "the newest csv row of each key, against DuckDB's DISTINCT ON", SelectionScenarios::newest),
  DEDUPE("-u --keep-order on log lines, against a sort", SelectionScenarios::dedupe),
  SHUFFLE("--shuffle on log lines, against a sort", SelectionScenarios::shuffle),
  SPILL("against GNU sort, both under -S 100M", Scenario::spill),
  LITTLE_MEMORY("log lines, with shardsort and every peer held to 200 MB", Scenario::littleMemory),
  CORES("threads, multicore and sequential, on four times as many lines", Scenario::cores),
  CLUSTER("two warm one-core workers with TLS against multicore", Scenario::cluster),
  SCALE(
      "1, 2, 4 and 6 workers, each node on a quarter of a core; needs root",
      ScaleScenario::prepare),
  SCALE_OTHERS("the same with uploads, and with gzip files", ScaleScenario::prepareOthers),
  S3(
      "from and to a local S3 server, with 50 ms added to each request; needs rclone",
      S3Scenario::prepare),
  SMALL("each kind of lines at a tenth of tera's size, against all peers", Scenario::small),
  PIPE("a file against a pipe, and against two", Scenario::pipe),
  GROWTH("--records and ten times as many, under -S 100M", Scenario::growth),
  SHAPES("sorted, reversed, all-equal and long-prefix lines against random", Scenario::shapes),
  STARTUP("ten lines, to standard output and into files", Scenario::startup),
  THRESHOLD("sequential, threads and multicore, at sizes up to --records", Scenario::threshold);

  private static final int TERA_KEY_CHARACTERS = 10;
  private static final int TERA_FILLER_CHARACTERS = 89;
  private static final Map<String, Integer> MEAN_BYTES =
      Map.of("tera", 100, "logs", 88, "urls", 65, "words", 8);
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
  List<Comparison> prepare(ScenarioSetup setup, long records) throws IOException {
    return preparation.prepare(setup, records);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static List<Comparison> lines(ScenarioSetup setup, String kind, long records)
      throws IOException {
    Path input = setup.generate(kind, records);
    return List.of(
        Comparison.of(
            count(records),
            setup.shardsort(input),
            setup.peers().ofLines(input),
            setup.bestGnuSort(input),
            setup.copy(input)));
  }

  private static List<Comparison> cores(ScenarioSetup setup, long records) throws IOException {
    Path input = setup.generate("tera", 4 * records);
    return List.of(
        Comparison.of(
            count(4 * records),
            setup.shardsort(input, "--mode", "threads"),
            setup.shardsort(input, "--mode", "multicore"),
            setup.shardsort(input, "--mode", "sequential")));
  }

  /** About 100 MB of each at the default size, where the JVM's start weighs most. */
  private static List<Comparison> small(ScenarioSetup setup, long records) throws IOException {
    List<Comparison> comparisons = new ArrayList<>();
    for (Map.Entry<String, Integer> meanBytes : new TreeMap<>(MEAN_BYTES).entrySet()) {
      String kind = meanBytes.getKey();
      long count = 10 * records / meanBytes.getValue();
      Path input = setup.generate(kind, count);
      comparisons.add(
          Comparison.of(
              count(count) + " of " + kind,
              setup.shardsort(input),
              setup.peers().ofLines(input),
              setup.bestGnuSort(input)));
    }
    return comparisons;
  }

  private static List<Comparison> pipe(ScenarioSetup setup, long records) throws IOException {
    Path input = setup.generate("tera", records);
    return List.of(
        Comparison.of(
            count(records),
            setup.shardsort(input).named("file"),
            setup.pipeline("from cat", input, "cat \"$3\" | \"$0\" sort -o \"$2\""),
            setup.pipeline(
                "from cat, and into cat", input, "cat \"$3\" | \"$0\" sort | cat > \"$2\"")));
  }

  private static List<Comparison> shapes(ScenarioSetup setup, long records) throws IOException {
    Path random = setup.generate("tera", records);
    String prefix = "x".repeat(TERA_FILLER_CHARACTERS);
    String constant = prefix + "x".repeat(TERA_KEY_CHARACTERS);
    Path sorted = setup.outputOf(setup.gnuSort(random));
    Path reversed = setup.outputOf(setup.gnuSort(random, "-r"));
    Path equal = setup.mapLines(random, line -> constant);
    Path prefixed = setup.mapLines(random, line -> prefix + line.substring(0, TERA_KEY_CHARACTERS));
    List<SortProgram> shapes =
        List.of(
            setup.shardsort(random).named("random"),
            setup.shardsort(sorted).named("sorted"),
            setup.shardsort(reversed).named("reversed"),
            setup.shardsort(equal).named("all equal"),
            setup.shardsort(prefixed).named("long common prefix"));
    List<SortProgram> oracles = shapes.stream().map(shape -> setup.gnuSort(shape.input())).toList();
    return List.of(new Comparison(count(records), shapes, oracles));
  }

  private static List<Comparison> startup(ScenarioSetup setup, long unusedRecords)
      throws IOException {
    Path input = setup.generate("tera", 10);
    List<SortProgram> ways =
        List.of(
            setup.pipeline("to standard output", input, "\"$0\" sort \"$3\" | cat > \"$2\""),
            setup.pipeline("into a new file", input, "exec \"$0\" sort \"$@\""),
            setup.pipeline("onto an existing file", input, ": > \"$2\"; exec \"$0\" sort \"$@\""));
    return List.of(new Comparison(count(10), ways, List.of(setup.gnuSort(input))));
  }

  private static List<Comparison> threshold(ScenarioSetup setup, long records) throws IOException {
    List<Comparison> comparisons = new ArrayList<>();
    for (int divisor : THRESHOLD_DIVISORS) {
      Path input = setup.generate("tera", records / divisor);
      comparisons.add(
          Comparison.of(
              count(records / divisor),
              setup.shardsort(input, "--mode", "sequential"),
              setup.shardsort(input, "--mode", "threads"),
              setup.shardsort(input, "--mode", "multicore")));
    }
    return comparisons;
  }

  private static List<Comparison> cluster(ScenarioSetup setup, long records) throws IOException {
    Path input = setup.generate("tera", records);
    SortProgram streamed =
        setup.shardsort(input, setup.cluster(2).clientOptions().toArray(String[]::new));
    return List.of(
        Comparison.of(
            count(records),
            setup.shardsort(input, "--mode", "multicore"),
            streamed.with("--shared-storage").named("cluster, shared storage"),
            streamed.named("cluster, through the coordinator")));
  }

  private static List<Comparison> spill(ScenarioSetup setup, long records) throws IOException {
    Path input = setup.generate("tera", records);
    return List.of(
        Comparison.of(
            count(records), setup.shardsort(input, "-S", "100M"), setup.bestGnuSort(input)));
  }

  /** Polars has no such limit, so its row shows what it takes unasked. */
  private static List<Comparison> littleMemory(ScenarioSetup setup, long records)
      throws IOException {
    Path input = setup.generate("logs", records);
    return List.of(
        Comparison.of(
            count(records),
            setup.shardsort(input, "-S", "200M"),
            setup.peers().ofLines(input).stream()
                .map(peer -> peer.withVariable("MEMORY_MIB=200"))
                .toList(),
            setup.bestGnuSort(input)));
  }

  private static List<Comparison> growth(ScenarioSetup setup, long records) throws IOException {
    List<SortProgram> sizes = new ArrayList<>();
    for (long size : List.of(records, 10 * records)) {
      sizes.add(setup.shardsort(setup.generate("tera", size), "-S", "100M").named(count(size)));
    }
    List<SortProgram> oracles =
        sizes.stream().map(size -> setup.bestGnuSort(size.input())).toList();
    return List.of(new Comparison("-S 100M", sizes, oracles));
  }

  private static List<Comparison> keys(ScenarioSetup setup, long records) throws IOException {
    Path input = setup.generate("tsv", records);
    return List.of(
        keys(setup, input, count(records), "-k3,3n", "amount").orderingOnly(2),
        keys(setup, input, count(records), "-k2,2 -k3,3n", "city, amount").orderingOnly(1, 2));
  }

  private static Comparison keys(
      ScenarioSetup setup, Path input, String size, String keys, String orderBy)
      throws IOException {
    String[] options = ("-t\t " + keys).split(" ");
    return Comparison.of(
        size + ", " + keys,
        setup.shardsort(input, options).named("shardsort"),
        setup.bestGnuSort(input, options),
        setup.peers().duckDb(input, DuckDbSort.Layout.TSV, orderBy),
        setup.copy(input));
  }

  private static List<Comparison> csv(ScenarioSetup setup, long records) throws IOException {
    Path input = setup.generate("csv", records);
    return List.of(
        Comparison.of(
                count(records),
                setup.shardsort(input, "--by", "city", "--by", "amount"),
                setup.peers().ofCsv(input),
                setup.copy(input))
            .orderingOnly(1, 2));
  }

  private static List<Comparison> locale(ScenarioSetup setup, long records) throws IOException {
    Path input = setup.generate("logs", records * 2 / 5);
    return List.of(
        Comparison.of(
            count(records * 2 / 5),
            setup.pipeline(
                "shardsort --locale system",
                input,
                "LC_ALL=en_US.UTF-8 exec \"$0\" sort --locale system \"$@\""),
            setup.pipeline("sort -S 100M", input, "LC_ALL=en_US.UTF-8 exec sort -S100M \"$@\"")));
  }

  private static List<Comparison> counts(ScenarioSetup setup, long records) throws IOException {
    Path input = setup.generate("words", 3 * records);
    return List.of(
        Comparison.of(
            count(3 * records),
            setup.shardsort(input, "--count"),
            setup.pipeline(
                "sort -S 100M, uniq -c", input, "sort -S100M \"$3\" | uniq -c > \"$2\"")));
  }

  static String count(long records) {
    return String.format(Locale.ROOT, "%,d lines", records);
  }

  private interface Preparation {
    List<Comparison> prepare(ScenarioSetup setup, long records) throws IOException;
  }
}
