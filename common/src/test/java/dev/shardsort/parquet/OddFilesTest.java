package dev.shardsort.parquet;

import static dev.shardsort.parquet.HandMadeFile.key;
import static dev.shardsort.parquet.HandMadeFile.leaf;
import static dev.shardsort.parquet.HandMadeFile.ofIntegers;
import static dev.shardsort.parquet.HandMadeFile.replaced;
import static dev.shardsort.parquet.HandMadeFile.string;
import static dev.shardsort.parquet.HandMadeFile.thrift;
import static dev.shardsort.parquet.HandMadePage.NONE;
import static dev.shardsort.parquet.HandMadePage.alp;
import static dev.shardsort.parquet.HandMadePage.bytes;
import static dev.shardsort.parquet.HandMadePage.deltas;
import static dev.shardsort.parquet.HandMadePage.dictionary;
import static dev.shardsort.parquet.HandMadePage.fixed;
import static dev.shardsort.parquet.HandMadePage.ids;
import static dev.shardsort.parquet.HandMadePage.join;
import static dev.shardsort.parquet.HandMadePage.levels;
import static dev.shardsort.parquet.HandMadePage.packed;
import static dev.shardsort.parquet.HandMadePage.plain;
import static dev.shardsort.parquet.HandMadePage.run;
import static dev.shardsort.parquet.HandMadePage.sized;
import static dev.shardsort.parquet.HandMadePage.text;
import static dev.shardsort.parquet.HandMadePage.v1;
import static dev.shardsort.parquet.HandMadePage.v2;
import static dev.shardsort.parquet.HandMadePage.varint;
import static dev.shardsort.parquet.Samples.withAlp;
import static dev.shardsort.parquet.Samples.withDictionary;
import static org.apache.parquet.format.Encoding.BYTE_STREAM_SPLIT;
import static org.apache.parquet.format.Encoding.DELTA_BINARY_PACKED;
import static org.apache.parquet.format.Encoding.DELTA_BYTE_ARRAY;
import static org.apache.parquet.format.Encoding.DELTA_LENGTH_BYTE_ARRAY;
import static org.apache.parquet.format.Encoding.PLAIN;
import static org.apache.parquet.format.Encoding.RLE;
import static org.apache.parquet.format.Encoding.RLE_DICTIONARY;
import static org.apache.parquet.format.FieldRepetitionType.OPTIONAL;
import static org.apache.parquet.format.FieldRepetitionType.REQUIRED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.parquet.format.Thrift;
import dev.shardsort.testing.DuckDb;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DateType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.NanoSeconds;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Type;
import org.junit.jupiter.api.Test;

/** Valid files that DuckDB cannot write are sorted, and it reads the result. */
class OddFilesTest extends HandMadeSorts {
  @Test
  void int96IsOrderedByDayAndThenByNanoseconds() throws IOException {
    long epoch = 2_440_588;
    byte[] values =
        join(
            fixed(8, 0), fixed(4, epoch + 256),
            fixed(8, 80_000_000_000_000L), fixed(4, epoch - 1),
            fixed(8, 2_000_000_000), fixed(4, epoch),
            fixed(8, 1_000_000_000), fixed(4, epoch));
    HandMadeFile file =
        new HandMadeFile(1, leaf("k", REQUIRED, Type.INT96)).rows(4).chunk(v1(4, PLAIN, values));

    assertThat(DuckDb.rows("SELECT k::VARCHAR FROM %s", sort(file.toBytes())))
        .containsExactly(
            "1969-12-31 22:13:20",
            "1970-01-01 00:00:01",
            "1970-01-01 00:00:02",
            "1970-09-14 00:00:00");
  }

  @Test
  void timestampsOfTwelveBytesAreLittleEndianAndSigned() throws IOException {
    SchemaElement wide =
        leaf("k", REQUIRED, Type.FIXED_LEN_BYTE_ARRAY)
            .setType_length(12)
            .setLogicalType(
                LogicalType.TIMESTAMP(new TimestampType(true, TimeUnit.NANOS(new NanoSeconds()))));
    byte[] least = join(fixed(8, 5), fixed(4, -2));
    byte[] greatest = join(fixed(8, 0), fixed(4, 1));
    byte[] values =
        join(
            greatest,
            fixed(8, -1),
            fixed(4, 0),
            fixed(8, 256),
            fixed(4, 0),
            fixed(8, 1),
            fixed(4, 0),
            fixed(8, -1),
            fixed(4, -1),
            least);
    HandMadeFile file =
        new HandMadeFile(2, wide, leaf("n", REQUIRED, Type.INT32))
            .rows(6)
            .chunk(v1(6, PLAIN, values))
            .chunk(plain(6, 5, 4, 3, 2, 1));

    // DuckDB refuses the type, so the output is read by its bytes.
    byte[] output = Files.readAllBytes(sort(file.toBytes()));
    int footerBytes =
        ByteBuffer.wrap(output).order(ByteOrder.LITTLE_ENDIAN).getInt(output.length - 8);
    FileMetaData footer =
        Thrift.read(
            new FileMetaData(),
            Arrays.copyOfRange(output, output.length - 8 - footerBytes, output.length - 8));
    Statistics bounds =
        footer.getRow_groups().get(0).getColumns().get(0).getMeta_data().getStatistics();
    assertThat(bounds.isSetMin_value()).as("has bounds, which would be by bytes").isFalse();
    footer.getSchema().get(1).unsetLogicalType();
    byte[] bare = thrift(footer);
    Path readable =
        Files.write(
            folder.resolve("bare.parquet"),
            join(Arrays.copyOf(output, output.length - 8 - footerBytes), sizedAtEnd(bare)));
    assertThat(DuckDb.rows("SELECT n FROM %s", readable))
        .containsExactly("1", "2", "3", "4", "5", "6");
  }

  @Test
  void oldDictionariesMayGiveWayToPlainPages() throws IOException {
    assertThat(sorted(withDictionary())).containsExactly("a", "b", "b", "c", "null");
  }

  @Test
  void dictionaryIsFoundWhereverItsOffsetPoints() throws IOException {
    List<Consumer<ColumnMetaData>> mistakes =
        List.of(
            chunk -> chunk.setDictionary_page_offset(0).setData_page_offset(4),
            chunk -> chunk.setData_page_offset(4).unsetDictionary_page_offset(),
            chunk -> chunk.setData_page_offset(4),
            chunk -> chunk.setData_page_offset(0),
            // The size lacks the dictionary's header.
            chunk -> chunk.total_compressed_size -= 13);
    for (Consumer<ColumnMetaData> mistake : mistakes) {
      assertThat(sorted(withDictionary().withChunk(mistake)))
          .containsExactly("a", "b", "b", "c", "null");
    }
    assertThat(
            sorted(
                ofIntegers()
                    .rows(2)
                    .chunk(plain(2, 1))
                    .withChunk(chunk -> chunk.setDictionary_page_offset(0))))
        .containsExactly("1", "2");
  }

  @Test
  void idsOfOneEntryHaveNoBits() throws IOException {
    HandMadeFile file =
        ofIntegers()
            .rows(4)
            .chunk(
                dictionary(1, PLAIN, fixed(4, 7)),
                v1(2, RLE_DICTIONARY, bytes(0, 2 << 1)),
                v1(2, RLE_DICTIONARY, ids(0, 0, 0)));

    assertThat(sorted(file)).containsExactly("7", "7", "7", "7");
  }

  @Test
  void secondVersionPagesMayBeUncompressedOrWithoutValues() throws IOException {
    HandMadeFile file =
        new HandMadeFile(1, leaf("k", OPTIONAL, Type.INT32))
            .codec(CompressionCodec.GZIP)
            .rows(7)
            .chunk(
                dictionary(0, PLAIN, NONE).compressed(Samples::gzip),
                v2(3, 3, PLAIN, NONE, run(1, 1, 0, 1), fixed(4, 3, 1)).compressed(Samples::gzip),
                v2(1, 1, PLAIN, NONE, run(1, 0), NONE),
                v2(1, 1, RLE_DICTIONARY, NONE, run(1, 0), NONE).compressed(Samples::gzip),
                v2(1, 1, DELTA_BINARY_PACKED, NONE, run(1, 0), NONE),
                // A column without repetition may still have bytes for those levels.
                v2(1, 1, PLAIN, bytes(2), run(1, 1), fixed(4, 2))
                    .with(header -> header.getData_page_header_v2().setIs_compressed(false)));

    assertThat(sorted(file)).containsExactly("1", "2", "3", "null", "null", "null", "null");
  }

  @Test
  void booleansMayBeRunsOrIds() throws IOException {
    HandMadeFile file =
        new HandMadeFile(1, leaf("k", REQUIRED, Type.BOOLEAN))
            .rows(6)
            .chunk(
                dictionary(2, PLAIN, packed(1, 1, 0)),
                v1(1, RLE_DICTIONARY, ids(1, 0)),
                v1(3, RLE, levels(1, 1, 0, 1)),
                v1(2, PLAIN, packed(1, 0, 1)));

    assertThat(sorted(file)).containsExactly("false", "false", "true", "true", "true", "true");
  }

  @Test
  void lz4MayHaveHadoopsFramesOrNone() throws IOException {
    UnaryOperator<byte[]> block = LZ4Factory.safeInstance().fastCompressor()::compress;
    UnaryOperator<byte[]> sizedBlock =
        raw -> join(bigEndian(block.apply(raw).length), block.apply(raw));
    UnaryOperator<byte[]> frame = raw -> join(bigEndian(raw.length), sizedBlock.apply(raw));
    HandMadeFile file =
        ofIntegers()
            .codec(CompressionCodec.LZ4)
            .rows(8)
            .chunk(
                // Hadoop's frame for no bytes has no block.
                dictionary(0, PLAIN, NONE).compressed(raw -> bigEndian(0)),
                plain(8, 7).compressed(frame),
                plain(6, 5).compressed(raw -> inHalves(raw, frame)),
                plain(4, 3)
                    .compressed(raw -> join(bigEndian(raw.length), inHalves(raw, sizedBlock))),
                plain(2, 1).compressed(block))
            .rows(1)
            .chunk(dictionary(0, PLAIN, NONE).compressed(frame), plain(9).compressed(frame))
            .codec(CompressionCodec.LZ4_RAW)
            .rows(1)
            .chunk(plain(0).compressed(block));

    assertThat(sorted(file)).containsExactly("0", "1", "2", "3", "4", "5", "6", "7", "8", "9");
  }

  @Test
  void gzipPageMayHaveSeveralMembers() throws IOException {
    HandMadeFile file =
        ofIntegers()
            .codec(CompressionCodec.GZIP)
            .rows(3)
            .chunk(plain(3, 1, 2).compressed(raw -> inHalves(raw, Samples::gzip)));

    assertThat(sorted(file)).containsExactly("1", "2", "3");
  }

  @Test
  void prefixesMayComeFromTheLastPage() throws IOException {
    HandMadeFile file =
        new HandMadeFile(1, string("k", REQUIRED))
            .rows(7)
            .chunk(
                v1(4, DELTA_BYTE_ARRAY, deltas(0, 0, 2, 3), deltas(0, 4, 2, 0), text("axlees")),
                v1(1, DELTA_BYTE_ARRAY, deltas(2), deltas(2), text("is")),
                v1(2, DELTA_LENGTH_BYTE_ARRAY, deltas(2, 1), text("aab")));

    assertThat(sorted(file)).containsExactly("", "aa", "axe", "axes", "axis", "axle", "b");
  }

  @Test
  void valuesOfOneWidthMayHavePrefixesOrStreams() throws IOException {
    HandMadeFile file =
        new HandMadeFile(1, leaf("k", REQUIRED, Type.FIXED_LEN_BYTE_ARRAY).setType_length(3))
            .rows(4)
            .chunk(
                v1(2, DELTA_BYTE_ARRAY, deltas(0, 2), deltas(3, 1), text("catb")),
                v1(2, BYTE_STREAM_SPLIT, text("daongt")));

    assertThat(sorted(file)).containsExactly("ant", "cab", "cat", "dog");
  }

  @Test
  void deltasWrapAround() throws IOException {
    HandMadeFile file =
        new HandMadeFile(1, leaf("k", REQUIRED, Type.INT64))
            .rows(4)
            .chunk(v1(4, DELTA_BINARY_PACKED, deltas(0, Long.MAX_VALUE, -1, Long.MIN_VALUE)));

    assertThat(sorted(file)).containsExactly("" + Long.MIN_VALUE, "-1", "0", "" + Long.MAX_VALUE);
  }

  @Test
  void alpHasVectorsAndExceptions() throws IOException {
    assertThat(sorted(withAlp()))
        .containsExactly("-2.0", "-1.0", "0.0", "1.0", "2.0", "3.0", "4.0", "12.5", "nan");
    byte[] vector = join(bytes(1, 0), fixed(2, 0), fixed(4, -5), bytes(5), packed(5, 30, 0));
    HandMadeFile floats =
        new HandMadeFile(1, leaf("k", REQUIRED, Type.FLOAT))
            .rows(2)
            .chunk(alp(2, bytes(0, 0, 10), fixed(4, 2, 4), vector));
    assertThat(sorted(floats)).containsExactly("-0.5", "2.5");
  }

  @Test
  void emptyRowGroupsAndPagesArePassed() throws IOException {
    HandMadeFile file =
        new HandMadeFile(1, leaf("k", OPTIONAL, Type.INT32))
            .rows(0)
            .rows(0)
            .chunk(dictionary(0, PLAIN, NONE))
            .withChunk(chunk -> chunk.setData_page_offset(0))
            .rows(2)
            .chunk(
                v1(0, PLAIN, sized(NONE)),
                v1(1, PLAIN, levels(1, 1), fixed(4, 2)),
                v1(0, PLAIN),
                v2(0, 0, PLAIN, NONE, NONE, NONE),
                HandMadePage.of(PageType.INDEX_PAGE, NONE, text("index")),
                v1(1, PLAIN, levels(1, 1), fixed(4, 1)),
                v1(0, PLAIN))
            .rows(0)
            .chunk();

    assertThat(sorted(file)).containsExactly("1", "2");
    assertThat(sorted(ofIntegers())).isEmpty();
    assertThat(sorted(ofIntegers().rows(0).chunk())).isEmpty();
  }

  @Test
  void checksumsCoverLevelsAndStoredBytes() throws IOException {
    HandMadeFile file =
        new HandMadeFile(1, leaf("k", OPTIONAL, Type.INT32))
            .codec(CompressionCodec.GZIP)
            .rows(2)
            .chunk(
                Stream.of(
                        dictionary(1, PLAIN, fixed(4, 2)),
                        v1(1, RLE_DICTIONARY, levels(1, 1), ids(1, 0)),
                        v2(1, 1, PLAIN, NONE, run(1, 1), fixed(4, 1)))
                    .map(page -> page.compressed(Samples::gzip).withChecksum())
                    .toArray(HandMadePage[]::new));

    assertThat(sorted(file)).containsExactly("1", "2");
  }

  @Test
  void statisticsMayMakeAHeaderLarge() throws IOException {
    Statistics large = new Statistics().setMax_value(new byte[300_000]);
    HandMadePage page =
        plain(2, 1).with(header -> header.getData_page_header().setStatistics(large));

    assertThat(sorted(ofIntegers().rows(2).chunk(page))).containsExactly("1", "2");
  }

  @Test
  void unknownLogicalTypeKeepsItsBytes() throws IOException {
    SchemaElement known =
        leaf("new", REQUIRED, Type.INT32).setLogicalType(LogicalType.DATE(new DateType()));
    byte[] unknown =
        replaced(
            thrift(known), bytes(0x6c, 0, 0), join(bytes(0x0c), varint(2 * 2555), bytes(0, 0)));
    HandMadeFile file =
        new HandMadeFile(2, key(), known).rows(2).chunk(plain(2, 1)).chunk(plain(5, 6));

    assertThat(
            Files.readAllBytes(
                sort(file.endingIn(replaced(file.footer(), thrift(known), unknown)))))
        .containsSequence(unknown);
  }

  private static byte[] sizedAtEnd(byte[] footer) {
    return join(footer, fixed(4, footer.length), text("PAR1"));
  }

  private static byte[] bigEndian(int value) {
    return fixed(4, Integer.reverseBytes(value));
  }

  private static byte[] inHalves(byte[] raw, UnaryOperator<byte[]> codec) {
    return join(
        codec.apply(Arrays.copyOf(raw, raw.length / 2)),
        codec.apply(Arrays.copyOfRange(raw, raw.length / 2, raw.length)));
  }
}
