package dev.shardsort.testing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.bytes.ByteSource;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model of the options that select and rearrange records, over rows of a day, a group, a number
 * and the row's own place.
 */
public record Selection(List<Row> rows, List<String> words) {
  /** A row of the input. */
  public record Row(String day, String group, int number, int place, String padding) {
    public String text() {
      return day + "," + group + "," + number + "," + place + padding + "\n";
    }
  }

  public static final String HEADER = "day,group,number,place\n";

  /** Half of the rows are in one group. A few are longer than a page. */
  public static List<Row> rows(Random random, int count, int groups) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Row(
                    "d" + random.nextInt(4),
                    "g" + (random.nextBoolean() ? groups / 2 : random.nextInt(groups)),
                    random.nextInt(40),
                    i,
                    " " + "x".repeat(random.nextInt(1000) == 0 ? 70_000 : random.nextInt(30))))
        .toList();
  }

  /** {@code words} are for a table, as in {@link Case#options}. */
  public static Selection of(List<Row> rows, String words) {
    return new Selection(rows, List.of(words.split(" ")));
  }

  /** The cases of the sort contract. */
  static List<Case> cases(Random random) {
    List<Row> rows = rows(random, 3000, 300);
    return List.of(
        of(rows, "per=group by=number limit=1 keep=last").asTable(),
        of(rows, "per=group by=number reverse limit=3").asLines(),
        of(rows, "per=group by=number limit=700 keep=last").asTable(),
        of(rows, "by=group unique keep=last keep-order").asTable(),
        of(rows, "shuffle seed=5").asLines(),
        of(rows, "per=group shuffle seed=5 limit=2 keep-order").asTable());
  }

  /** The input is two files, each with the header. */
  public Case asTable() {
    List<String> typed = new ArrayList<>(words);
    typed.addAll(List.of("format=csv", "header=1"));
    return new Case(
        "table, " + String.join(" ", words),
        Case.options(typed.toArray(String[]::new)),
        files(HEADER),
        Case.bytes(HEADER + textOf(expected())));
  }

  public Case asLines() {
    Map<String, String> keys =
        Map.of(
            "per=group",
            "per=2,2",
            "by=group",
            "key=2,2",
            "by=number",
            has("reverse") ? "key=3,3nr" : "key=3,3n",
            "partition-by=day",
            "partition-by=1");
    Stream<String> typed =
        Stream.concat(
            words.stream().map(word -> keys.getOrDefault(word, word)),
            Stream.of("stable", "format=lines", "field-separator=,"));
    return new Case(
        "lines, " + String.join(" ", words),
        Case.options(typed.toArray(String[]::new)),
        files(""),
        Case.bytes(textOf(expected())));
  }

  public List<Row> expected() {
    boolean hasKeys = has("by=group") || has("by=number");
    boolean shufflesLater = has("shuffle") && (hasKeys || has("unique"));
    Comparator<Row> order =
        Comparator.comparing(row -> has("per=group") || has("by=group") ? row.group : "");
    order = order.thenComparing(row -> has("by=number") ? row.number : 0);
    List<Row> kept = new ArrayList<>(has("shuffle") && !shufflesLater ? shuffled(rows) : rows);
    kept.sort(has("reverse") ? order.reversed() : order);
    if (has("unique")) {
      kept = limited(kept, order, 1);
    }
    if (shufflesLater && !has("per=group")) {
      kept = shuffled(kept);
    }
    kept =
        limited(
            kept,
            Comparator.comparing(row -> has("per=group") ? row.group : ""),
            number("limit=", Integer.MAX_VALUE));
    if (shufflesLater && has("per=group")) {
      kept = shuffled(kept);
    }
    if (has("keep-order")) {
      kept.sort(Comparator.comparing(Row::place));
    }
    kept.sort(Comparator.comparing(row -> has("partition-by=day") ? row.day : ""));
    return kept;
  }

  public static String textOf(List<Row> rows) {
    return rows.stream().map(Row::text).collect(Collectors.joining());
  }

  /** The order that a plain shuffle gives to the numbers of so many lines. */
  public static List<Integer> permutation(int count, long seed) {
    SortOptions options = Case.options("shuffle", "seed=" + seed);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new SortJob(options, NodeResources.of(options))
        .run(
            List.of(
                new Source.OfBytes("numbers", ByteSource.of(Case.lines(count, String::valueOf)))),
            new Destination.OfStream("order", out),
            ThreadDriver.SEQUENTIAL);
    return out.toString(US_ASCII).lines().map(Integer::valueOf).toList();
  }

  private List<byte[]> files(String header) {
    int third = rows.size() / 3;
    return List.of(
        Case.bytes(header + textOf(rows.subList(0, third))),
        Case.bytes(header + textOf(rows.subList(third, rows.size()))));
  }

  private List<Row> shuffled(List<Row> some) {
    Set<Row> wanted = new HashSet<>(some);
    return new ArrayList<>(
        permutation(rows.size(), number("seed=", 0)).stream()
            .map(rows::get)
            .filter(wanted::contains)
            .toList());
  }

  private List<Row> limited(List<Row> sorted, Comparator<Row> groups, int limit) {
    List<Row> kept = new ArrayList<>();
    for (int from = 0, to = 0; from < sorted.size(); from = to) {
      while (to < sorted.size() && groups.compare(sorted.get(from), sorted.get(to)) == 0) {
        to++;
      }
      int count = Math.min(limit, to - from);
      kept.addAll(
          has("keep=last") ? sorted.subList(to - count, to) : sorted.subList(from, from + count));
    }
    return kept;
  }

  private boolean has(String word) {
    return words.contains(word);
  }

  private int number(String start, int absent) {
    return words.stream()
        .filter(word -> word.startsWith(start))
        .map(word -> Integer.valueOf(word.substring(start.length())))
        .findFirst()
        .orElse(absent);
  }
}
