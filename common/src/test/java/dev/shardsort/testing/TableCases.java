package dev.shardsort.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

/** The contract's inputs for tables, other encodings and archives. */
final class TableCases {
  private static final int COUNT = 2500;

  private record Row(String city, Integer cents, String note) {
    String amount(char decimal) {
      return cents == null
          ? "NA"
          : BigDecimal.valueOf(cents, 2).toPlainString().replace('.', decimal);
    }
  }

  private TableCases() {}

  static List<Case> all(Random random) {
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < COUNT; i++) {
      String note =
          Case.text(random, "x\n\",;\u010a", random.nextInt(12))
              + (i == 900 ? "no quote\n".repeat(4000) : "");
      rows.add(
          new Row(
              "c" + Case.text(random, "aé\u0a0d", random.nextInt(3)),
              i % 50 == 0 ? null : random.nextInt(4000) - 2000,
              note));
    }
    List<Row> sorted =
        rows.stream()
            .sorted(
                Comparator.comparing(Row::city)
                    .thenComparing(Row::cents, Comparator.nullsLast(Comparator.reverseOrder())))
            .toList();
    SortOptions by = Case.options("by=city", "by=amount:desc");
    Function<Row, String> csv =
        row -> row.city + "," + row.amount('.') + "," + quoted(row.note) + "\n";
    Function<Row, String> german =
        row -> quoted(row.city) + ";" + row.amount(',') + ";" + quoted(row.note) + "\r\n";
    Function<Row, String> json =
        row ->
            "{\"n\":["
                + row.note.length()
                + "],\"city\":\""
                + row.city
                + "\""
                + (row.cents == null ? "" : ",\"amount\":" + row.amount('.'))
                + "}\n";
    Function<Row, String> dump =
        row ->
            row.city
                + "\t"
                + row.amount('.')
                + "\t"
                + row.note.replace("x", "\\\\").replace("\n", "\\\n")
                + "\n";
    String comments = "# a dump, \"as is\n#city\tamount\tnote\n";
    String header = "city,amount,note\n";
    String title = "\ufeffSales\r\n\r\nCity;Amount;Note\r\n";
    byte[] expected = join(header, sorted, csv, UTF_8);
    List<byte[]> halves =
        List.of(
            join(header, rows.subList(0, 1000), row -> "\n" + csv.apply(row), UTF_8),
            gzip(join(header, rows.subList(1000, COUNT), csv, UTF_8)));
    Function<Row, String> line = row -> row.city + "\r\n";
    return List.of(
        new Case(
            "dump with escapes, comments and a footer",
            by.with(Settings.FOOTER, 1),
            List.of((text(comments, rows, dump) + "Total\n").getBytes(UTF_8)),
            (text(comments, sorted, dump) + "Total\n").getBytes(UTF_8)),
        new Case(
            "aligned, with one row for each key and a footer",
            Case.options("by=size", "unique", "footer=1"),
            List.of(
                Case.bytes(
                    "on disk   size\n" + "a b       1.5G\nc         900K\n".repeat(900) + "sum\n")),
            Case.bytes("on disk   size\nc         900K\na b       1.5G\nsum\n")),
        new Case("CSV", by, List.of(join(header, rows, csv, UTF_8)), expected),
        new Case("CSV with empty lines, and one in gzip", by, halves, expected),
        new Case(
            "CSV in UTF-16 under a title",
            by,
            List.of(join(title, rows, german, StandardCharsets.UTF_16LE)),
            join(title, sorted, german, StandardCharsets.UTF_16LE)),
        new Case(
            "CSV with a limit",
            by.with(Settings.LIMIT, 9),
            halves,
            join(header, sorted.subList(0, 9), csv, UTF_8)),
        new Case(
            "JSON Lines", by, List.of(join("", rows, json, UTF_8)), join("", sorted, json, UTF_8)),
        new Case(
            "lines in UTF-16",
            SortOptions.DEFAULTS,
            List.of(join("\ufeff", rows, line, StandardCharsets.UTF_16BE)),
            join("\ufeff", sorted, line, StandardCharsets.UTF_16BE)),
        new Case(
            "lines in Swedish",
            Case.options("locale=sv", "header=1"),
            List.of("ord\nö\nZ\nå\na\n".getBytes(UTF_8)),
            "ord\na\nZ\nå\nö\n".getBytes(UTF_8)));
  }

  private static String quoted(String text) {
    return "\"" + text.replace("\"", "\"\"") + "\"";
  }

  private static byte[] join(
      String top, List<Row> rows, Function<Row, String> format, Charset charset) {
    return text(top, rows, format).getBytes(charset);
  }

  private static String text(String top, List<Row> rows, Function<Row, String> format) {
    return rows.stream().map(format).collect(Collectors.joining("", top, ""));
  }

  private static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(archive)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return archive.toByteArray();
  }
}
