package dev.shardsort.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The scenarios that select records, or write them in another order than that of their keys. */
final class SelectionScenarios {
  private static final String[] NEWEST = "--per city --by id --limit 1 --keep last".split(" ");
  private static final String DISTINCT_ON =
      "SELECT DISTINCT ON (city) * FROM INPUT ORDER BY city, id DESC";

  /** A prime, by which ids are scattered over the keys. */
  private static final long SCATTER = 7_368_787;

  private SelectionScenarios() {}

  static List<Comparison> newest(ScenarioSetup setup, long records) throws IOException {
    Path fewKeys = setup.generate("csv", records);
    long keys = records / 2 + 1;
    Path manyKeys =
        setup.mapLines(
            fewKeys,
            row -> {
              String[] cells = row.split(",", 3);
              return cells[0].equals("id")
                  ? row
                  : cells[0] + ",k" + Long.parseLong(cells[0]) * SCATTER % keys + "," + cells[2];
            });
    return List.of(
        Comparison.of(
            Scenario.count(records) + ", words as keys",
            setup.shardsort(fewKeys, NEWEST).named("shardsort"),
            setup.peers().duckDbQuery(fewKeys, DuckDbSort.Layout.CSV, DISTINCT_ON)),
        Comparison.of(
            Scenario.count(records) + ", half as many keys, in 200 MB",
            setup.shardsort(manyKeys, NEWEST).with("-S200M").named("shardsort"),
            setup
                .peers()
                .duckDbQuery(manyKeys, DuckDbSort.Layout.CSV, DISTINCT_ON)
                .withVariable("MEMORY_MIB=200")));
  }

  static List<Comparison> dedupe(ScenarioSetup setup, long records) throws IOException {
    Path input = setup.generate("logs", records);
    Path same = setup.link(input);
    return besideSort(
        setup,
        records,
        input,
        setup.shardsort(same, "-u", "--keep-order"),
        setup.pipeline("awk", same, "awk '!seen[$0]++' \"$3\" > \"$2\""));
  }

  static List<Comparison> shuffle(ScenarioSetup setup, long records) throws IOException {
    Path input = setup.generate("logs", records);
    SortProgram shuffle = setup.shardsort(setup.link(input), "--shuffle", "--seed", "1");
    return besideSort(setup, records, input, shuffle, shuffle.with("--shards=1"));
  }

  private static List<Comparison> besideSort(
      ScenarioSetup setup, long records, Path input, SortProgram measured, SortProgram oracle) {
    return List.of(
        new Comparison(
            Scenario.count(records),
            List.of(setup.shardsort(input), measured),
            List.of(setup.bestGnuSort(input), oracle)));
  }
}
