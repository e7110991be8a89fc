package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.shardsort.input.flat.InputScanner;
import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.format.RowFormat;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.testing.Case;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Our scanners against independent ones. */
class ScannersTest {
  @Property(tries = 300, seed = "31")
  void csvIsCutAndReadAsFastCsvReadsIt(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Charset charset =
        List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE).get(random.nextInt(3));
    Dialect dialect =
        new Dialect(
            Format.CSV,
            charset.name(),
            random.nextBoolean() ? "\n" : "\r\n",
            CellSyntax.of(',', true),
            false);
    StringBuilder text = new StringBuilder();
    for (int cells = 1 + random.nextInt(40); cells > 0; cells--) {
      String quoted =
          "\""
              + Case.text(random, "a,\n\"\u220a\u0a22", random.nextInt(6)).replace("\"", "\"\"")
              + "\"";
      text.append(
          random.nextInt(3) == 0
              ? quoted
              : random.nextBoolean() ? "" : "a" + Case.text(random, "b\" ", random.nextInt(3)));
      text.append(cells == 1 || random.nextInt(3) == 0 ? dialect.lineEnd() : ",");
    }
    List<List<String>> expected;
    try (CsvReader<CsvRecord> oracle =
        CsvReader.builder()
            .skipEmptyLines(false)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .ofCsvRecord(text.toString())) {
      expected = oracle.stream().map(CsvRecord::getFields).toList();
    }
    byte[] bytes = text.toString().getBytes(charset);

    // As many shards as bytes asks for a cut at every offset.
    for (int shards : new int[] {1, 2, 5, bytes.length}) {
      assertThat(readInShards(bytes, dialect, shards))
          .as("%d shards of %s", shards, text)
          .isEqualTo(expected);
    }
  }

  @Property(tries = 300, seed = "34")
  void escapedCellsAreCutAndReadAsTheyWereWritten(@ForAll long seed) {
    Random random = new Random(seed);
    boolean quoted = random.nextBoolean();
    List<List<String>> expected = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (int rows = 1 + random.nextInt(15); rows > 0; rows--) {
      List<String> cells =
          Stream.generate(() -> Case.text(random, "a,\n\"\\\\", random.nextInt(5)))
              .limit(2)
              .toList();
      expected.add(cells);
      Stream<String> written =
          cells.stream()
              .map(
                  cell ->
                      quoted && random.nextBoolean()
                          ? "\"" + cell.replaceAll("[\"\\\\]", "\\\\$0") + "\""
                          : cell.replaceAll("[^a]", "\\\\$0"));
      text.append(written.collect(Collectors.joining(",", "", "\n")));
    }
    Dialect dialect =
        new Dialect(
            Format.CSV, UTF_8.name(), "\n", CellSyntax.of(',', quoted).withEscape('\\'), false);

    for (int shards : new int[] {1, 3, text.length()}) {
      assertThat(readInShards(Case.bytes(text.toString()), dialect, shards))
          .as("%d shards of %s", shards, text)
          .isEqualTo(expected);
    }
  }

  @Property(tries = 300, seed = "32")
  void jsonIsCutAndReadAsJacksonReadsIt(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<String> wanted =
        Stream.generate(
                () -> Case.text(random, "a\"\\\n\té/\u0001", random.nextInt(6)) + "\ud83c\udf32")
            .limit(4)
            .toList();
    StringBuilder text = new StringBuilder();
    for (String value : wanted) {
      String line =
          JSON.std.asString(
              Map.of("k", List.of(Map.of("v", "decoy"), Map.of("v", value), -1.5e-9), "kk", true));
      text.append(
              random.nextBoolean()
                  ? line
                  : line.replace("\ud83c\udf32", "\\ud83c\\uDF32")
                      .replace("\"k\":", " \"\\u006b\" : "))
          .append('\n');
    }
    byte[] bytes = padded(text.toString().getBytes(UTF_8));
    int length = bytes.length - RecordFormat.PADDING;
    long[] boundaries =
        InputScanner.of(
                new RowFormat(
                    new Dialect(Format.JSONL, UTF_8.name(), "\n", CellSyntax.of(',', false), true)),
                ByteSource.of(Arrays.copyOf(bytes, length)),
                ParallelLoop.SEQUENTIAL)
            .cut(0, length, length);

    List<String> found = new ArrayList<>();
    Cell cell = new Cell();
    for (int k = 0; k < length; k++) {
      if (boundaries[k] < boundaries[k + 1]) {
        new JsonCells()
            .finder("k.1.v")
            .find(bytes, (int) boundaries[k], (int) boundaries[k + 1] - 1, cell);
        found.add(cell.toString());
      }
    }

    assertThat(found).isEqualTo(wanted);
  }

  @Property(tries = 3000, seed = "33")
  void damagedJsonIsRefusedExactlyWhenJacksonRefusesIt(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder line =
        new StringBuilder("\"a\":[1,-0.5e+3,true,null,{}],\"b\":{\"c\":\"x\\n\\u00e9\"}");
    int at = random.nextInt(line.length());
    line.replace(
        at, at + random.nextInt(2), Case.text(random, "[]{\",:\\ 0e.-+tu\t", random.nextInt(2)));
    // Jackson stops at the end of the first value, so the last member shows whether it read all.
    String text = "{" + line + ",\"end\":1}";
    byte[] bytes = padded(text.getBytes(UTF_8));

    boolean ours =
        succeeds(
            () -> {
              new JsonCells().check(bytes, 0, text.length());
              return true;
            });

    assertThat(ours).as(text).isEqualTo(succeeds(() -> JSON.std.mapFrom(text).containsKey("end")));
  }

  private static boolean succeeds(Callable<Boolean> attempt) {
    try {
      return attempt.call();
    } catch (Exception refused) {
      return false;
    }
  }

  private static List<List<String>> readInShards(byte[] file, Dialect dialect, int shards) {
    RowFormat format = new RowFormat(dialect);
    long[] boundaries =
        InputScanner.of(format, ByteSource.of(file), new ParallelLoop(Runnable::run, 3))
            .cut(0, file.length, shards);
    assertThat(boundaries)
        .isEqualTo(
            InputScanner.of(format, ByteSource.of(file), ParallelLoop.SEQUENTIAL)
                .cut(0, file.length, shards));
    byte[] bytes = padded(file);
    List<List<String>> rows = new ArrayList<>();
    Utf8Row row = new Utf8Row(dialect);
    int[] bounds = new int[file.length + 1];
    for (int k = 0; k < shards; k++) {
      int count = format.frame(bytes, (int) boundaries[k], (int) boundaries[k + 1], bounds);
      assertThat(bounds[count]).as("a shard is whole records").isEqualTo(boundaries[k + 1]);
      for (int i = 0; i < count; i++) {
        row.load(bytes, bounds[i], bounds[i + 1]);
        rows.add(NumberedCells.of(dialect, false).split(row.bytes(), row.from(), row.to()));
      }
    }
    return rows;
  }

  private static byte[] padded(byte[] bytes) {
    return Arrays.copyOf(bytes, bytes.length + RecordFormat.PADDING);
  }
}
