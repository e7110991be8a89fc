package dev.shardsort.testing;

import static dev.shardsort.testing.SortContract.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.s3.S3Name;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What every way of running a sort must do with Parquet. DuckDB writes the input and is the oracle.
 */
abstract class ParquetContract extends PartsContract {
  private static final String TABLE =
      """
      SELECT i AS id, 'd' || hash(i) % 4 AS day, nullif(hash(i, 1) % 300, 7)::INTEGER AS zone,
        (hash(i, 2) % 100000 / 8 - 5000)::DECIMAL(20, 3) AS fare, md5(i::VARCHAR) AS note,
        CASE WHEN i % 5 > 0 THEN range(i % 4) END AS stops,
        {'name': nullif('n' || i % 9, 'n3'), 'tags': MAP {'k': i}} AS rider
      FROM range(9000) t(i)""";

  private static Path table;

  @BeforeAll
  static void writeTable(@TempDir Path shared) {
    table = DuckDb.write(shared.resolve("table.parquet"), TABLE, "ROW_GROUP_SIZE 2048");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          by=zone by=fare:desc shards=7; FROM %s ORDER BY zone, fare DESC, id
          by=rider.name:desc row-group-rows=700; FROM %s ORDER BY rider.name DESC NULLS LAST, id
          by=zone unique; SELECT DISTINCT ON (zone) * FROM %s ORDER BY zone, id
          by=day count; SELECT DISTINCT ON (day) count(*) OVER (PARTITION BY day), * FROM %s ORDER BY day, id
          by=note limit=10; FROM %s ORDER BY note LIMIT 10
          per=zone by=id limit=1 keep=last; SELECT DISTINCT ON (zone) * FROM %s ORDER BY zone, id DESC
          by=zone unique keep-order; FROM (SELECT DISTINCT ON (zone) * FROM %s ORDER BY zone, id) ORDER BY id
          """)
  void sortsParquet(String words, String query) throws IOException {
    Path output = sortAsOneThreadDoes(words);

    assertThat(DuckDb.rows("FROM %s", output)).isEqualTo(DuckDb.rows(query, table));
  }

  @ParameterizedTest
  @ValueSource(strings = {"shuffle seed=3", "curve=hilbert by=zone by=fare shards=5"})
  void reordersParquet(String words) throws IOException {
    Path output = sortAsOneThreadDoes(words);

    assertThat(DuckDb.rows("SELECT id FROM %s", output))
        .isNotEqualTo(DuckDb.rows("SELECT id FROM %s", table));
    assertThat(DuckDb.rows("FROM %s ORDER BY id", output)).isEqualTo(DuckDb.rows("FROM %s", table));
  }

  @Test
  void mergesParquetFromPipeAndFileIntoPipe() throws IOException {
    Path odd = DuckDb.write(directory.resolve("odd"), TABLE + " WHERE i % 2 = 1");
    Path even = DuckDb.write(directory.resolve("even"), TABLE + " WHERE i % 2 = 0");
    ByteArrayOutputStream pipe = new ByteArrayOutputStream();

    sort(
        Case.options("merge", "by=id", "format=parquet"),
        List.of(
            new Source.OfStream("pipe", new ByteArrayInputStream(Files.readAllBytes(odd))),
            new Source.OfPath(even)),
        new Destination.OfStream("pipe", pipe));

    Path output = Files.write(directory.resolve("out.parquet"), pipe.toByteArray());
    assertThat(DuckDb.rows("FROM %s", output)).isEqualTo(DuckDb.rows("FROM %s", table));
  }

  @Test
  void movesPartitionsOfParquetToNamesInS3AndBack() throws IOException {
    LocalS3 s3 = LocalS3.get();
    S3Name parts = s3.newPrefix();
    S3Name object = s3.newPrefix().resolve("out.parquet");

    sort(
        Case.options("partition-by=day", "by=note"),
        Source.ofPaths(List.of(table)),
        new Destination.InS3(parts));
    sort(Case.options("by=id"), List.of(new Source.InS3(parts)), new Destination.InS3(object));

    Path part = s3.download(parts, directory.resolve("parts")).resolve("day=d1/part-00001.parquet");
    assertThat(DuckDb.rows("FROM read_parquet(%s, hive_partitioning = false)", part))
        .isEqualTo(
            DuckDb.rows("SELECT * EXCLUDE (day) FROM %s WHERE day = 'd1' ORDER BY note", table));
    assertThat(
            DuckDb.rows("FROM %s", Files.write(directory.resolve("out.parquet"), s3.read(object))))
        .isEqualTo(DuckDb.rows("SELECT * EXCLUDE (day), day FROM %s", table));
  }

  @Test
  void writesEvenPartsOfParquetWithEvenRowGroups() {
    Path folder = directory.resolve("parts");

    sort(
        Case.options("by=day", "parts=3", "row-group-rows=1000", "shards=4"),
        Source.ofPaths(List.of(table)),
        new Destination.OfPath(folder));

    Path files = folder.resolve("*.parquet");
    assertThat(DuckDb.rows("FROM %s", files))
        .isEqualTo(DuckDb.rows("FROM %s ORDER BY day, id", table));
    assertThat(
            DuckDb.rows(
                "SELECT row_group_num_rows FROM parquet_metadata(%s) WHERE column_id = 0", files))
        .hasSize(9)
        .containsOnly("1000");
  }

  @Test
  void damagedParquetLeavesTheOutputAsItWas() throws IOException {
    byte[] bytes = Files.readAllBytes(table);
    String firstPage =
        DuckDb.rows("SELECT max(data_page_offset) FROM parquet_metadata(%s)", table).get(0);
    Arrays.fill(bytes, Integer.parseInt(firstPage), Integer.parseInt(firstPage) + 9, (byte) -1);
    Path damaged = Files.write(directory.resolve("damaged.parquet"), bytes);

    assertThatThrownBy(
            () ->
                sort(
                    Case.options("by=id"),
                    Source.ofPaths(List.of(damaged)),
                    new Destination.OfPath(damaged)))
        .hasMessageContainingAll("damaged.parquet, row 8193: ", "it is damaged");

    assertThat(damaged).hasBinaryContent(bytes);
  }

  @Test
  void clustersTextAlongCurve() throws IOException {
    // Each of the grid's 64 points is there many times, in an order that says nothing.
    byte[] rows = Case.lines(6400, i -> i * 37 % 8 + "," + i * 37 / 8 % 8 * 1000);
    Path input = Files.write(directory.resolve("in.csv"), rows);
    Path output = directory.resolve("out.csv");

    sort(
        Case.options("curve=hilbert", "by=1:num", "by=2:num", "shards=3"),
        Source.ofPaths(List.of(input)),
        new Destination.OfPath(output));

    assertThat(Files.readAllLines(output).stream().sorted().toList())
        .isEqualTo(Files.readAllLines(input).stream().sorted().toList());
    List<String[]> points =
        Files.readAllLines(output).stream().distinct().map(row -> row.split(",")).toList();
    assertThat(points).hasSize(64);
    for (int i = 1; i < points.size(); i++) {
      int across = Integer.parseInt(points.get(i)[0]) - Integer.parseInt(points.get(i - 1)[0]);
      int down = Integer.parseInt(points.get(i)[1]) - Integer.parseInt(points.get(i - 1)[1]);
      assertThat(Math.abs(across) + Math.abs(down / 1000)).as("step %d", i).isOne();
    }
  }

  private Path sortAsOneThreadDoes(String words) throws IOException {
    SortOptions options = Case.options(words.split(" "));
    Path output = directory.resolve("out.parquet");
    Path expected = directory.resolve("expected.parquet");
    sort(options, Source.ofPaths(List.of(table)), new Destination.OfPath(output));
    SortOptions plain = options.with(Settings.SHARDS, 1);
    new SortJob(plain, NodeResources.of(plain))
        .run(
            Source.ofPaths(List.of(table)),
            new Destination.OfPath(expected),
            ThreadDriver.SEQUENTIAL);
    assertSame(Files.readAllBytes(output), Files.readAllBytes(expected));
    return output;
  }
}
