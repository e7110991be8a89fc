package dev.shardsort.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.ShardSort;
import dev.shardsort.SortBuilder;
import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.DuckDb;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.parquet.format.BoundaryOrder;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnIndex;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SortingColumn;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The order of each type, and what is kept of a file, as DuckDB sees them. */
class ParquetSortTest {
  private static final String TYPES =
      """
      SELECT id, CASE WHEN id % 11 > 0 THEN COLUMNS(* EXCLUDE (id)) END FROM (
        SELECT i AS id, h % 2 = 0 AS flag, (s % 128)::TINYINT AS tiny, (h % 4294967296)::UINTEGER AS u32,
          h AS u64, (s // 2)::BIGINT AS i64, f::FLOAT AS f32, f AS f64,
          (s % 100000 / 100)::DECIMAL(9, 2) AS d9, s::DECIMAL(38, 4) * 1000 AS d38,
          DATE '1970-01-01' + (s % 30000)::INTEGER AS day, make_timestamp((s // 9000)::BIGINT) AS moment,
          TIME '00:00' + to_seconds(h % 86400) AS clock, md5(h::VARCHAR)::UUID AS uuid,
          ['', 'a', 'é', '𝄞', '\uffee', repeat('z', 90)][(h % 6 + 1)::INTEGER] || left(md5(i::VARCHAR), i % 3) AS word,
          unhex(left(md5(i::VARCHAR), i % 9 * 2)) AS bytes,
          [[i, NULL], [], NULL][1:i % 4] AS lists, MAP {'k': {'v': [h]}} AS nested
        FROM (SELECT i, hash(i) AS h, hash(i, 1)::HUGEINT - 9223372036854775808 AS s,
          coalesce(['nan', '-inf', 'inf', '0'][i % 50]::DOUBLE, s / 1e15) AS f FROM range(5000) t(i)))""";

  private static final String SCHEMA = "SELECT * EXCLUDE (file_name) FROM parquet_schema(%s)";

  @TempDir static Path shared;
  @TempDir Path directory;

  @BeforeAll
  static void writeTypes() {
    for (String version : List.of("v1", "v2")) {
      DuckDb.write(
          shared.resolve(version),
          TYPES,
          "PARQUET_VERSION " + version,
          "ROW_GROUP_SIZE 2048",
          "FIELD_IDS 'auto'",
          "KV_METADATA {owner: 'us'}");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "flag", "tiny", "u32", "u64", "i64", "f32", "f64", "d9", "d38", "day", "moment", "clock",
        "uuid", "word", "bytes"
      })
  void ordersByTheColumnsOwnTypeWithNullsLast(String column) {
    for (String version : List.of("v1", "v2")) {
      Path input = shared.resolve(version);
      boolean descends = version.equals("v2");

      Path output = sort("by=" + column + (descends ? ":desc" : ""), input);

      assertThat(DuckDb.rows("SELECT id, hash(t) FROM read_parquet(%s) t", output))
          .isEqualTo(
              DuckDb.rows(
                  "SELECT id, hash(t) FROM read_parquet(%s) t ORDER BY "
                      + column
                      + (descends ? " DESC" : "")
                      + " NULLS LAST, id",
                  input));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "zstd", "gzip", "lz4_raw", "uncompressed", "brotli"})
  void keepsSchemaMetadataAndCodec(String codec) {
    Path input =
        DuckDb.write(
            directory.resolve("in"),
            TYPES,
            "CODEC " + codec,
            "FIELD_IDS 'auto'",
            "KV_METADATA {owner: 'us'}");

    Path output = sort("by=u64", input);

    assertThat(DuckDb.rows("FROM %s ORDER BY id", output))
        .isEqualTo(DuckDb.rows("FROM read_parquet(%s)", input));
    assertThat(DuckDb.rows(SCHEMA, output)).isEqualTo(DuckDb.rows(SCHEMA, input));
    assertThat(
            DuckDb.rows("SELECT decode(key), decode(value) FROM parquet_kv_metadata(%s)", output))
        .containsExactly("owner|us");
    assertThat(DuckDb.rows("SELECT DISTINCT lower(compression) FROM parquet_metadata(%s)", output))
        .containsExactly(codec.replace("brotli", "zstd"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "flag", "tiny", "u32", "u64", "i64", "d9", "d38", "day", "moment", "clock", "uuid"
      })
  void statisticsAreThoseOfEachRowGroup(String column) {
    Path output = sort("by=f64 row-group-rows=700", shared.resolve("v1"));

    assertThat(
            DuckDb.rows(
                "SELECT stats_min_value, stats_max_value, stats_null_count FROM parquet_metadata(%s) WHERE path_in_schema = '"
                    + column
                    + "' AND row_group_id < 6",
                output))
        .isEqualTo(
            DuckDb.rows(
                "SELECT min(C)::VARCHAR, max(C)::VARCHAR, count(*) - count(C) FROM (SELECT file_row_number // 700 AS part, * FROM read_parquet(%s, file_row_number = true)) WHERE part < 6 GROUP BY part ORDER BY part"
                    .replace("(C)", "(" + column + ")"),
                output));
  }

  @Test
  void pageIndexesLeadToPagesAndBoundTheirValues() throws IOException {
    Path input =
        DuckDb.write(
            directory.resolve("in"), "SELECT i * 7919 % 100000 AS id FROM range(100000) t(i)");
    byte[] file = Files.readAllBytes(sort("by=id", input));

    ColumnChunk chunk = footer(file).getRow_groups().get(0).getColumns().get(0);
    List<PageLocation> pages =
        Util.readOffsetIndex(from(file, chunk.getOffset_index_offset())).getPage_locations();
    ColumnIndex index = Util.readColumnIndex(from(file, chunk.getColumn_index_offset()));
    assertThat(pages).hasSizeGreaterThan(1);
    assertThat(index.getBoundary_order()).isEqualTo(BoundaryOrder.ASCENDING);
    for (int i = 0; i < pages.size(); i++) {
      long first = pages.get(i).getFirst_row_index();
      int rows =
          Util.readPageHeader(from(file, pages.get(i).getOffset()))
              .getData_page_header()
              .getNum_values();
      assertThat(index.getMin_values().get(i).order(ByteOrder.LITTLE_ENDIAN).getLong())
          .isEqualTo(first);
      assertThat(index.getMax_values().get(i).order(ByteOrder.LITTLE_ENDIAN).getLong())
          .isEqualTo(first + rows - 1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "by=tiny:desc by=word, -2 14",
    "by=word:natural, ''",
    "curve=z by=tiny by=u32, ''",
    "shuffle, ''",
    "by=tiny by=word:nocase, 2"
  })
  void claimsOnlyTheOrderThatHolds(String words, String columns) throws IOException {
    RowGroup group =
        footer(Files.readAllBytes(sort(words, shared.resolve("v1")))).getRow_groups().get(0);

    List<SortingColumn> claimed =
        group.isSetSorting_columns() ? group.getSorting_columns() : List.of();
    assertThat(
            claimed.stream()
                .map(column -> (column.isDescending() ? "-" : "") + column.getColumn_idx())
                .collect(Collectors.joining(" ")))
        .isEqualTo(columns);
    assertThat(claimed).noneMatch(SortingColumn::isNulls_first);
  }

  @Test
  void bloomFiltersStayWhereTheyWere() {
    Path input =
        DuckDb.write(
            directory.resolve("in"), "SELECT i AS id, i % 50 * 2 AS even FROM range(9000) t(i)");

    Path output = sort("by=id:desc", input);

    assertThat(
            DuckDb.rows(
                "SELECT path_in_schema FROM parquet_metadata(%s) WHERE bloom_filter_offset > 0",
                output))
        .containsExactly("even");
    for (int value = 10; value < 20; value++) {
      assertThat(
              DuckDb.rows(
                  "SELECT bloom_filter_excludes FROM parquet_bloom_probe(%s, 'even', "
                      + value
                      + "::BIGINT)",
                  output))
          .containsExactly("" + (value % 2 == 1));
    }
  }

  /** pandas wrote the file: sizes from small to large, of which huge is never used. */
  @Test
  void orderedCategoricalKeepsItsOrder() throws IOException {
    Path input = directory.resolve("in");
    Files.copy(getClass().getResourceAsStream("categorical.parquet"), input);

    assertThat(DuckDb.rows("SELECT size FROM %s", sort("by=size", input)))
        .containsExactly("small", "medium", "large", "large");
    Path output = sort("by=size:text parquet-codec=none", input);
    assertThat(DuckDb.rows("SELECT size FROM %s", output))
        .containsExactly("large", "large", "medium", "small");
    assertThat(Files.readString(output, StandardCharsets.ISO_8859_1))
        .contains("\5\0\0\0small\6\0\0\0medium\5\0\0\0large\4\0\0\0huge");
  }

  @Test
  void filesWithOtherColumnsNeedUnion() {
    Path first = DuckDb.write(directory.resolve("first"), "SELECT 2 AS id, 'x' AS a");
    Path second = DuckDb.write(directory.resolve("second"), "SELECT [1.5] AS b, 1 AS id");
    Path third = DuckDb.write(directory.resolve("third"), "SELECT 'one' AS id, 'x' AS a");

    assertThatThrownBy(() -> sort("by=id", first, second)).hasMessageContaining("--union-columns");
    assertThatThrownBy(() -> sort("by=id union-columns", first, third))
        .hasMessageContainingAll("'id'", "first", "third");
    assertThat(DuckDb.rows("FROM %s", sort("by=id union-columns", first, second)))
        .containsExactly("1|null|[1.5]", "2|x|null");
  }

  @Test
  void namesOfHiveFoldersBecomeColumns() {
    String rows =
        "FROM (VALUES (1, 10, 'a/b', DATE '2020-01-02'), (2, -9, '007', NULL), (3, 9, 'é', DATE '1999-01-01')) t(id, n, s, d)";
    Path folder = DuckDb.write(directory.resolve("hive"), rows, "PARTITION_BY (n, s, d)");

    assertThat(DuckDb.rows("FROM %s", sort("by=n", folder)))
        .isEqualTo(DuckDb.rows(rows + " ORDER BY n"));
  }

  @Test
  void warnsOfWhatFoldersDoNotShow() throws IOException {
    Path folder =
        DuckDb.write(
            directory.resolve("hive"),
            "FROM (VALUES (1, 9.5), (2, 10.5)) t(id, n)",
            "PARTITION_BY (n)");
    Files.createDirectory(folder.resolve("_delta_log"));

    assertThat(warnings("n", folder))
        .satisfiesExactly(
            log -> assertThat(log).contains("_delta_log", "removed"),
            type -> assertThat(type).contains("'n'", ":num"));
    assertThat(DuckDb.rows("SELECT id FROM %s", sort("by=n:num", folder)))
        .containsExactly("1", "2");

    Files.writeString(folder.resolve("README"), "hello\n");
    assertThatThrownBy(() -> sort("by=id", folder)).hasMessageContainingAll("README", "Parquet");
  }

  @Test
  void indexOfPandasDoesNotChangeItsRowsInSilence() {
    assertThat(warnings("k", withIndex("null", 0))).isEmpty();
    assertThat(warnings("k", withIndex("null", 5)))
        .singleElement()
        .asString()
        .contains("index=True");
    assertThatThrownBy(() -> warnings("k", withIndex("\"id\"", 0)))
        .hasMessageContainingAll("index \"id\"", "index=True");
  }

  @Test
  void oneOddFileDoesNotSetTheSizeOfRowGroups() throws IOException {
    Path large = DuckDb.write(directory.resolve("large"), "FROM range(9000) t(id)");
    Path few = DuckDb.write(directory.resolve("few"), "FROM range(20) t(id)");
    Path odd = Files.move(sort("by=id row-group-rows=2", few), directory.resolve("odd"));
    String sizes = "SELECT DISTINCT row_group_num_rows FROM parquet_metadata(%s)";

    assertThat(DuckDb.rows(sizes, sort("by=id", odd))).containsExactly("2");
    assertThat(DuckDb.rows(sizes, sort("by=id", odd, large))).containsExactly("9020");
  }

  @Test
  void footerThatWouldNotFitIsRefusedAtOnce() {
    String words = "by=id row-group-rows=1 buffer-size=32M";

    assertThatThrownBy(() -> sort(words, shared.resolve("v1")))
        .hasMessageContainingAll("footer", "--row-group-rows");
    assertThat(DuckDb.rows("FROM %s", sort(words + " limit=3", shared.resolve("v1")))).hasSize(3);
  }

  @Test
  void pagesThatSnappyCannotShrinkAreStillSnappy() {
    Path input =
        DuckDb.write(
            directory.resolve("in"),
            "SELECT i, hash(i) AS h, md5(i::VARCHAR) AS m, i || repeat('x', 20) AS x FROM range(30000) t(i)");

    Path output = sort("by=i", input);

    assertThat(DuckDb.rows("FROM %s", output))
        .isEqualTo(DuckDb.rows("FROM read_parquet(%s)", input));
    assertThat(
            DuckDb.rows(
                "SELECT path_in_schema FROM parquet_metadata(%s) WHERE total_compressed_size >= total_uncompressed_size",
                output))
        .containsExactly("h", "m");
  }

  @Test
  void emptyFileKeepsItsSchema() {
    Path input = DuckDb.write(directory.resolve("in"), TYPES + " LIMIT 0");

    Path output = sort("by=id", input);

    assertThat(DuckDb.rows("FROM %s", output)).isEmpty();
    assertThat(DuckDb.rows(SCHEMA, output)).isEqualTo(DuckDb.rows(SCHEMA, input));
  }

  @Test
  void wideTableIsSortedInLittleMemory() {
    String columns =
        IntStream.range(0, 300)
            .mapToObj(i -> "hash(i, " + i + ") AS c" + i)
            .collect(Collectors.joining(", "));
    Path input =
        DuckDb.write(directory.resolve("in"), "SELECT " + columns + " FROM range(9000) t(i)");

    Path output = sort("by=c150 buffer-size=16M", input);

    assertThat(DuckDb.rows("SELECT hash(t) FROM %s t", output))
        .isEqualTo(DuckDb.rows("SELECT hash(t) FROM read_parquet(%s) t ORDER BY c150", input));
  }

  @Test
  void curveLetsQueriesSkipByEitherColumn() {
    // One column is even and the other heavily skewed.
    Path input =
        DuckDb.write(
            directory.resolve("in"),
            "SELECT hash(i) % 1000000 AS x, exp(hash(i, 1) % 100000 / 5000) AS y FROM range(100000) t(i)");

    Path output = sort("curve=hilbert by=x by=y row-group-rows=500", input);

    for (String column : List.of("x", "y")) {
      String share =
          DuckDb.rows(
                  """
          WITH ranges AS (SELECT min(v) AS low, max(v) AS high FROM (SELECT C AS v, ntile(100) OVER (ORDER BY C) AS tile FROM %1$s) GROUP BY tile)
          SELECT avg((stats_min_value::DOUBLE <= high AND stats_max_value::DOUBLE >= low)::INTEGER)
          FROM ranges, parquet_metadata(%1$s) WHERE path_in_schema = ' C'"""
                      .replace("' C'", "'" + column + "'")
                      .replace(" C", " " + column),
                  output)
              .get(0);
      assertThat(Double.parseDouble(share)).isBetween(0.01, 0.12);
    }
  }

  @Test
  void noFormatIsConverted() throws IOException {
    Path text = Files.writeString(directory.resolve("in.csv"), "id\n1\n");
    Path parquet = shared.resolve("v1");
    SortBuilder byId = ShardSort.builder().option("by", "id");

    assertThatThrownBy(() -> byId.sortFiles(List.of(text), directory.resolve("out.parquet")))
        .hasMessageContaining("converts no formats");
    assertThatThrownBy(() -> byId.sortFiles(List.of(parquet), directory.resolve("out.csv")))
        .hasMessageContaining("converts no formats");
    assertThatThrownBy(() -> sort("by=id", parquet, text)).hasMessageContaining("in.csv");
    assertThatThrownBy(() -> byId.sortFiles(List.of(text, parquet), directory.resolve("out")))
        .hasMessageContaining("Parquet");
    assertThat(directory.toFile().list()).containsExactly("in.csv");
  }

  private Path withIndex(String name, int start) {
    String json =
        "{\"index_columns\": [{\"kind\": \"range\", \"name\": %s, \"start\": %d, \"stop\": 9, \"step\": 1}]}"
            .formatted(name, start);
    return DuckDb.write(
        directory.resolve("in"), "SELECT 1 AS k", "KV_METADATA {pandas: '" + json + "'}");
  }

  private List<String> warnings(String by, Path input) {
    return ShardSort.builder()
        .option("by", by)
        .sortFiles(List.of(input), directory.resolve("out.parquet"))
        .warnings();
  }

  private Path sort(String words, Path... inputs) {
    SortOptions options = Case.options(words.split(" "));
    Path output = directory.resolve("out.parquet");
    new SortJob(options, NodeResources.of(options))
        .run(
            Source.ofPaths(List.of(inputs)),
            new Destination.OfPath(output),
            ThreadDriver.SEQUENTIAL);
    return output;
  }

  private static FileMetaData footer(byte[] file) throws IOException {
    int length = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);
    return Util.readFileMetaData(from(file, file.length - 8 - length));
  }

  private static InputStream from(byte[] file, long position) {
    return new ByteArrayInputStream(file, (int) position, file.length - (int) position);
  }
}
