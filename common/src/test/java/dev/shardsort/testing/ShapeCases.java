package dev.shardsort.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.options.SortOptions;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The contract's inputs for records of several lines, tables that differ, and guesses that later
 * rows overturn.
 */
final class ShapeCases {
  private static final int COUNT = 3000;

  private record Item(int key, String text) {}

  private ShapeCases() {}

  static List<Case> all(Random random) {
    List<Case> all = new ArrayList<>(traces(random));
    all.addAll(
        List.of(
            fastq(random),
            union(random),
            listed(random),
            longDelimiter(random),
            shiftJis(random),
            gff(random),
            lateMonthFirst(random),
            lateNumbers(random)));
    return all;
  }

  private static List<Case> traces(Random random) {
    List<Item> items =
        items(
            random,
            key ->
                "2025-03-01 10:%02d:%02d,000 WARN \"%d\n"
                        .formatted(key / 60, key % 60, random.nextInt())
                    + "\tat Foo.bar(Foo.java:9)\n\n"
                        .repeat(random.nextInt(200) == 0 ? 3000 : random.nextInt(3)));
    List<byte[]> files =
        List.of(
            utf8("started\n", items.subList(0, 1000)),
            utf8("\tat Cut.off()\n", items.subList(1000, COUNT)));
    String top = "started\n\tat Cut.off()\n";
    List<Item> down = items.stream().sorted(Comparator.comparing(Item::key).reversed()).toList();
    return List.of(
        new Case(
            "traces by date",
            Case.options("record-start=[[:digit:]]{4}-", "by=1"),
            files,
            utf8(top, sorted(items))),
        new Case(
            "traces by a field, reversed",
            Case.options("record-start=\\d", "key=2,2", "stable", "reverse"),
            files,
            utf8(top, down)));
  }

  private static Case fastq(Random random) {
    List<Item> items =
        items(
            random,
            key ->
                "@r%03d\n%s\n+\n%s\n"
                    .formatted(key, Case.text(random, "ACGT", 9), Case.text(random, "@+I", 9)));
    return new Case(
        "FASTQ",
        Case.options("record-lines=4"),
        List.of(utf8("", items.subList(0, 700)), utf8("", items.subList(700, COUNT))),
        utf8("", sorted(items)));
  }

  private static Case union(Random random) {
    List<Item> older = items(random, key -> key + ",\"a,\n\"\"b\"\r\n");
    List<Item> newer = items(random, key -> "x,\" c\"," + key + "\r\n");
    List<Item> all = new ArrayList<>();
    older.forEach(item -> all.add(new Item(item.key, item.key + ",\"a,\n\"\"b\",\r\n")));
    newer.forEach(item -> all.add(new Item(item.key, item.key + ",\" c\",x\r\n")));
    return new Case(
        "moved and added columns",
        Case.options("by=id", "union-columns"),
        List.of(utf8("id,note\r\n", older), utf8("\"tag\",Note,id\r\n", newer)),
        utf8("id,note,\"tag\"\r\n", sorted(all)));
  }

  private static Case listed(Random random) {
    List<String> contigs = List.of("chr2", "chr10", "chrX", "NA", "chr1");
    String top =
        "##fileformat=VCFv4.2\n"
            + contigs.stream()
                .map(name -> "##contig=<ID=" + name + ",length=9>\n")
                .collect(Collectors.joining())
            + "#CHROM\tPOS\tID\n";
    List<Item> items =
        items(
            random,
            key -> contigs.get(key / 200) + "\t" + key % 200 + "\t\"" + random.nextInt() + "\n");
    return of(
        "contigs in the header's order",
        Case.options("by=CHROM:listed", "by=POS"),
        top,
        items,
        UTF_8);
  }

  private static Case longDelimiter(Random random) {
    List<Item> items =
        items(
            random,
            key ->
                (random.nextBoolean() ? "a|b" : "\"|~|\n" + random.nextInt() + "\"")
                    + "|~|"
                    + key
                    + "|~|\"\n\"\n");
    return of(
        "a delimiter of three characters",
        Case.options("by=n", "field-separator=|~|"),
        "t|~|n|~|u\n",
        items,
        UTF_8);
  }

  /** The second bytes of these two characters are a pipe and a backslash. */
  private static Case shiftJis(Random random) {
    List<Item> items =
        items(
            random,
            key ->
                Case.text(random, "ポ表", 1 + random.nextInt(3))
                    + (random.nextBoolean() ? "\"" : "")
                    + "|"
                    + key
                    + "\n");
    return of(
        "Shift_JIS",
        Case.options("by=番号", "encoding=Shift_JIS"),
        "名前|番号\n",
        items,
        Charset.forName("Shift_JIS"));
  }

  private static Case gff(Random random) {
    String top = "##gff-version 3\n";
    List<Item> items =
        items(random, key -> "c\t.\tgene\t" + key + "\t9\t.\t+\t.\tID=" + random.nextInt() + "\n");
    List<Item> fasta =
        items(
            random,
            key -> key % 100 == 0 ? ">c" + key + "\n" : Case.text(random, "ACGT", 3) + "\n");
    List<Item> sections = new ArrayList<>(List.of(new Item(0, "##FASTA\n")));
    sections.addAll(fasta);
    return new Case(
        "GFF3 with sequences",
        Case.options("by=4"),
        List.of(utf8(top, Stream.concat(items.stream(), sections.stream()).toList())),
        utf8(top, Stream.concat(sorted(items).stream(), sections.stream()).toList()));
  }

  private static Case lateMonthFirst(Random random) {
    List<Item> early =
        items(
                random,
                key -> "%02d/%02d/2025,%d\n".formatted(1 + key / 100, 1 + key % 100 / 10, key))
            .stream()
            .map(item -> new Item(item.key / 10, item.text))
            .toList();
    List<Item> late = List.of(new Item(Integer.MAX_VALUE, "12/13/2025,0\n"));
    return new Case(
        "a date that settles the order comes last",
        Case.options("by=day"),
        List.of(utf8("day,n\n", early), utf8("day,n\n", late)),
        utf8("day,n\n", sorted(Stream.concat(early.stream(), late.stream()).toList())));
  }

  private static Case lateNumbers(Random random) {
    List<Item> items = items(random, key -> "a," + key + "\n");
    return new Case(
        "a column that is empty in the first file",
        Case.options("by=n"),
        List.of(Case.bytes("k,n\nb,\n"), utf8("k,n\n", items)),
        utf8(
            "k,n\n",
            Stream.concat(sorted(items).stream(), Stream.of(new Item(0, "b,\n"))).toList()));
  }

  private static Case of(
      String name, SortOptions options, String top, List<Item> items, Charset charset) {
    return new Case(
        name,
        options,
        List.of(text(top, items).getBytes(charset)),
        text(top, sorted(items)).getBytes(charset));
  }

  private static List<Item> items(Random random, IntFunction<String> text) {
    return random.ints(COUNT, 0, 1000).boxed().toList().stream()
        .map(key -> new Item(key, text.apply(key)))
        .toList();
  }

  private static List<Item> sorted(List<Item> items) {
    return items.stream().sorted(Comparator.comparing(Item::key)).toList();
  }

  private static byte[] utf8(String top, List<Item> items) {
    return text(top, items).getBytes(UTF_8);
  }

  private static String text(String top, List<Item> items) {
    return items.stream().map(Item::text).collect(Collectors.joining("", top, ""));
  }
}
