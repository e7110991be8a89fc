package dev.shardsort.testing;

import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The contract's inputs for keys and for the options that drop records. */
final class KeyCases {
  private static final int COUNT = 3000;

  private KeyCases() {}

  static List<Case> all(Random random) {
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < COUNT; i++) {
      String tail =
          i % 1000 == 7 ? "w".repeat(70_000) : Case.text(random, "xyz", random.nextInt(30));
      rows.add(
          Case.text(random, "ab", random.nextInt(5))
              + ","
              + (random.nextInt(400) - 200)
              + ","
              + tail
              + "\n");
    }
    Comparator<String> byText = Comparator.comparing(row -> row.split(",")[0]);
    Comparator<String> byNumber = Comparator.comparing(row -> Integer.valueOf(row.split(",")[1]));
    Comparator<String> byLine = Comparator.comparing(row -> row.substring(0, row.length() - 1));
    Map<String, List<String>> groups =
        rows.stream()
            .collect(
                Collectors.groupingBy(row -> row.split(",")[0], TreeMap::new, Collectors.toList()));
    List<String> counted =
        groups.values().stream()
            .map(group -> "%7d %s".formatted(group.size(), group.get(0)))
            .toList();
    List<String> firsts = groups.values().stream().map(group -> group.get(0)).toList();
    List<String> byNumbers = sorted(rows, byNumber);
    return List.of(
        of(rows, sorted(rows, byLine.reversed()), "reverse"),
        of(
            rows,
            sorted(rows, byText.thenComparing(byNumber.reversed()).thenComparing(byLine)),
            "key=1,1",
            "key=2,2nr"),
        of(
            rows,
            sorted(rows, byNumber.reversed()),
            "key=2,2",
            "numeric-sort",
            "reverse",
            "stable",
            "compress-program=any"),
        of(rows, firsts, "key=1,1", "unique"),
        of(rows, counted, "key=1,1", "count"),
        of(rows, counted.subList(0, 5), "key=1,1", "count", "limit=5"),
        of(rows, byNumbers.subList(0, 20), "key=2,2n", "stable", "limit=20"),
        of(rows, byNumbers.subList(0, COUNT - 9), "key=2,2n", "stable", "limit=" + (COUNT - 9)));
  }

  private static List<String> sorted(List<String> rows, Comparator<String> order) {
    return rows.stream().sorted(order).toList();
  }

  private static Case of(List<String> rows, List<String> expected, String... options) {
    SortOptions chosen = Case.options(options).with(Settings.FIELD_SEPARATOR, ",");
    return new Case(
        String.join(" ", options),
        chosen,
        List.of(Case.bytes(String.join("", rows))),
        Case.bytes(String.join("", expected)));
  }
}
