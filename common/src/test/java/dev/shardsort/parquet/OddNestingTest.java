package dev.shardsort.parquet;

import static dev.shardsort.parquet.HandMadeFile.group;
import static dev.shardsort.parquet.HandMadeFile.key;
import static dev.shardsort.parquet.HandMadeFile.leaf;
import static dev.shardsort.parquet.HandMadeFile.string;
import static dev.shardsort.parquet.HandMadePage.bytes;
import static dev.shardsort.parquet.HandMadePage.fixed;
import static dev.shardsort.parquet.HandMadePage.levels;
import static dev.shardsort.parquet.HandMadePage.plain;
import static dev.shardsort.parquet.HandMadePage.run;
import static dev.shardsort.parquet.HandMadePage.strings;
import static dev.shardsort.parquet.HandMadePage.v1;
import static dev.shardsort.parquet.HandMadePage.v2;
import static dev.shardsort.parquet.Samples.listInSecondVersion;
import static dev.shardsort.parquet.Samples.withList;
import static org.apache.parquet.format.Encoding.BIT_PACKED;
import static org.apache.parquet.format.Encoding.PLAIN;
import static org.apache.parquet.format.FieldRepetitionType.OPTIONAL;
import static org.apache.parquet.format.FieldRepetitionType.REPEATED;
import static org.apache.parquet.format.FieldRepetitionType.REQUIRED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.ShardSort;
import dev.shardsort.testing.DuckDb;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.Type;
import org.junit.jupiter.api.Test;

/** Nested columns in forms that DuckDB cannot write. */
class OddNestingTest extends HandMadeSorts {
  @Test
  void listsOfTwoLevelsAndBareRepeatedFieldsKeepTheirForm() throws IOException {
    HandMadeFile file =
        new HandMadeFile(
                3,
                key(),
                group("old", OPTIONAL, 1).setConverted_type(ConvertedType.LIST),
                leaf("array", REPEATED, Type.INT32),
                string("bare", REPEATED))
            .rows(3)
            .chunk(plain(3, 1, 2))
            .chunk(v1(4, PLAIN, levels(1, 0, 1, 0, 0), levels(2, 2, 2, 0, 1), fixed(4, 5, 6)))
            .chunk(
                v1(4, PLAIN, levels(1, 0, 0, 1, 0), levels(1, 0, 1, 1, 1), strings("x", "y", "z")))
            // One writer leaves this out.
            .withFooter(footer -> footer.setNum_rows(0));

    assertThat(sorted(file)).containsExactly("1|null|[x, y]", "2|[]|[z]", "3|[5, 6]|[]");
    assertSameSchema();
  }

  @Test
  void mapsWithTheOldAnnotationKeepIt() throws IOException {
    HandMadeFile file =
        new HandMadeFile(
                2,
                key(),
                group("m", OPTIONAL, 1).setConverted_type(ConvertedType.MAP),
                group("map", REPEATED, 2).setConverted_type(ConvertedType.MAP_KEY_VALUE),
                string("key", REQUIRED),
                leaf("value", OPTIONAL, Type.INT32))
            .rows(3)
            .chunk(plain(2, 3, 1))
            .chunk(v1(4, PLAIN, levels(1, 0, 1, 0, 0), levels(2, 2, 2, 0, 1), strings("a", "b")))
            .chunk(v1(4, PLAIN, levels(1, 0, 1, 0, 0), levels(2, 3, 2, 0, 1), fixed(4, 9)));

    assertThat(sorted(file)).containsExactly("1|{}", "2|{a=9, b=NULL}", "3|null");
    assertSameSchema();
  }

  @Test
  void rowMaySpanPagesOfTheFirstVersion() throws IOException {
    HandMadeFile file =
        withList()
            .chunk(
                v1(2, PLAIN, levels(1, 0, 0), levels(1, 1, 1), fixed(4, 1, 2)),
                v1(1, PLAIN, levels(1, 1), levels(1, 1), fixed(4, 3)),
                v1(3, PLAIN, levels(1, 1, 0, 0), levels(1, 1, 1, 1), fixed(4, 4, 5, 6)));

    assertListIsReadFromAnyRow(file);
  }

  @Test
  void secondVersionPagesAreSkippedByTheirRows() throws IOException {
    assertListIsReadFromAnyRow(listInSecondVersion());
  }

  @Test
  void secondVersionPagesMayGiveTheirValuesForTheirRows() throws IOException {
    HandMadeFile file =
        withList()
            .chunk(
                v2(2, 2, PLAIN, run(1, 0, 0), run(1, 1, 1), fixed(4, 1, 2)),
                v2(1, 1, PLAIN, run(1, 1), run(1, 1), fixed(4, 3)),
                v2(3, 3, PLAIN, run(1, 1, 0, 0), run(1, 1, 1, 1), fixed(4, 4, 5, 6)));

    assertListIsReadFromAnyRow(file);
    // A row group that claims to be large is cut by its headers.
    assertListIsReadFromAnyRow(
        withList(Type.BYTE_ARRAY)
            .chunk(
                v2(2, 2, PLAIN, run(1, 0, 0), run(1, 1, 1), strings("1", "2")),
                v2(1, 1, PLAIN, run(1, 1), run(1, 1), strings("3")),
                v2(3, 3, PLAIN, run(1, 1, 0, 0), run(1, 1, 1, 1), strings("4", "5", "6")))
            .withChunk(chunk -> chunk.setTotal_uncompressed_size(1L << 30)));
  }

  @Test
  void bitPackedLevelsHaveTheirHighestBitFirst() throws IOException {
    // Three bits each: 4 0 1 2 3 4 4 0 4.
    HandMadePage page =
        v1(
                9,
                PLAIN,
                bytes(0b100_000_00, 0b1_010_011_1, 0b00_100_000, 0b100_00000),
                fixed(4, 7, 8, 9, 10))
            .with(header -> header.getData_page_header().setDefinition_level_encoding(BIT_PACKED));
    HandMadeFile file =
        new HandMadeFile(
                2,
                key(),
                group("a", OPTIONAL, 1),
                group("b", OPTIONAL, 1),
                group("c", OPTIONAL, 1),
                leaf("d", OPTIONAL, Type.INT32))
            .rows(9)
            .chunk(plain(9, 2, 3, 4, 5, 6, 7, 8, 1))
            .chunk(page);

    assertThat(DuckDb.rows("SELECT a::VARCHAR FROM %s", sort(file.toBytes())))
        .containsExactly(
            "{'b': {'c': {'d': 10}}}",
            "null",
            "{'b': NULL}",
            "{'b': {'c': NULL}}",
            "{'b': {'c': {'d': NULL}}}",
            "{'b': {'c': {'d': 8}}}",
            "{'b': {'c': {'d': 9}}}",
            "null",
            "{'b': {'c': {'d': 7}}}");
  }

  private void assertListIsReadFromAnyRow(HandMadeFile file) throws IOException {
    List<String> rows = List.of("1|[6]", "2|[5]", "3|[2, 3, 4]", "4|[1]");
    assertThat(sorted(file)).isEqualTo(rows);
    Path output = folder.resolve("shards.parquet");
    ShardSort.builder()
        .shards(4)
        .option("by", "k")
        .sortFiles(List.of(folder.resolve("in.parquet")), output);
    assertThat(rowsOf(output)).isEqualTo(rows);
  }

  private void assertSameSchema() {
    String query =
        "SELECT name, type, repetition_type, num_children, converted_type FROM parquet_schema(%s)";
    assertThat(DuckDb.rows(query, folder.resolve("out.parquet")))
        .isEqualTo(DuckDb.rows(query, folder.resolve("in.parquet")));
  }
}
