package dev.shardsort.parquet;

import static dev.shardsort.parquet.HandMadeFile.group;
import static dev.shardsort.parquet.HandMadeFile.key;
import static dev.shardsort.parquet.HandMadeFile.leaf;
import static dev.shardsort.parquet.HandMadeFile.ofIntegers;
import static dev.shardsort.parquet.HandMadeFile.replaced;
import static dev.shardsort.parquet.HandMadeFile.thrift;
import static dev.shardsort.parquet.HandMadePage.NONE;
import static dev.shardsort.parquet.HandMadePage.bytes;
import static dev.shardsort.parquet.HandMadePage.deltas;
import static dev.shardsort.parquet.HandMadePage.dictionary;
import static dev.shardsort.parquet.HandMadePage.fixed;
import static dev.shardsort.parquet.HandMadePage.ids;
import static dev.shardsort.parquet.HandMadePage.join;
import static dev.shardsort.parquet.HandMadePage.levels;
import static dev.shardsort.parquet.HandMadePage.plain;
import static dev.shardsort.parquet.HandMadePage.sized;
import static dev.shardsort.parquet.HandMadePage.text;
import static dev.shardsort.parquet.HandMadePage.v1;
import static dev.shardsort.parquet.HandMadePage.varint;
import static dev.shardsort.parquet.Samples.withList;
import static org.apache.parquet.format.Encoding.DELTA_BINARY_PACKED;
import static org.apache.parquet.format.Encoding.PLAIN;
import static org.apache.parquet.format.Encoding.RLE;
import static org.apache.parquet.format.Encoding.RLE_DICTIONARY;
import static org.apache.parquet.format.FieldRepetitionType.OPTIONAL;
import static org.apache.parquet.format.FieldRepetitionType.REQUIRED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.ShardSort;
import dev.shardsort.SortBuilder;
import dev.shardsort.SortException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import org.apache.parquet.format.AesGcmV1;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.EncryptionAlgorithm;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What cannot be read gets one line with the file and the place, and leaves no output. */
class BadFilesTest {
  private static final String FIRST_PAGE = "row 1: column 'k', page at byte 4: ";
  private static final String FOOTER = "its footer, at byte ";
  private static final String SCHEMA = "its schema, in the footer at byte ";
  private static final String GROUP = "row group 1, described at byte ";

  @TempDir Path folder;

  @Test
  void cutFile() throws IOException {
    byte[] whole = valid().toBytes();
    for (int length : new int[] {4, 11, 12, whole.length / 2, whole.length - 1}) {
      assertRefused(Arrays.copyOf(whole, length), "cut off after " + length + " bytes");
    }
    assertRefused(NONE, "it is empty");
  }

  @Test
  void filesJoinedIntoOne() throws IOException {
    assertRefused(join(valid().toBytes(), valid().toBytes()), "several Parquet files");
  }

  @Test
  void damagedFooter() throws IOException {
    byte[] footer = valid().footer();
    assertRefused(
        valid().endingIn(Arrays.copyOf(footer, footer.length / 2)), FOOTER, "ends too soon");
    assertRefused(valid().endingIn(bytes(0)), FOOTER, "is missing");
    assertRefused(valid().endingIn(bytes(0x1e, 0)), FOOTER, "unknown type");
    assertRefused(
        join(text("PAR1"), footer, fixed(4, -1), text("PAR1")), "footer is larger than the file");
    assertRefused(valid().withFooter(own -> own.setNum_rows(3)), "footer claims 3 rows");
  }

  @Test
  void damagedSchema() throws IOException {
    assertRefused(new HandMadeFile(2, key()), SCHEMA, "lacks fields");
    assertRefused(new HandMadeFile(1, key(), key()), SCHEMA, "belong nowhere");
    assertRefused(new HandMadeFile(0), SCHEMA, "no columns");
    assertRefused(new HandMadeFile(2, key(), group("g", OPTIONAL, -1)), SCHEMA, "out of range");
    assertRefused(
        new HandMadeFile(1, new SchemaElement("k").setType(Type.INT32)), SCHEMA, "neither");
    byte[] unknownType = thrift(key());
    unknownType[1] = 40;
    assertRefused(
        valid().endingIn(replaced(valid().footer(), thrift(key()), unknownType)),
        SCHEMA,
        "no known type");
  }

  @Test
  void logicalTypeWithTwoMembers() throws IOException {
    // The generated classes lose their place, and would take the string for nested structs.
    byte[] nested = new byte[200_000];
    Arrays.fill(nested, (byte) 0xfc);
    byte[] element = thrift(key());
    byte[] twofold =
        join(
            Arrays.copyOf(element, element.length - 1),
            bytes(0x6c, 0x1c, 0, 0x18),
            varint(0x3c_fc),
            Arrays.copyOf(nested, 0x3c_fc),
            bytes(0, 0));
    assertRefused(
        valid().endingIn(replaced(valid().footer(), element, twofold)), SCHEMA, "damaged");
  }

  @Test
  void encryption() throws IOException {
    assertRefused(join(text("PARE"), new byte[40], text("PARE")), "encrypted");
    assertRefused(
        valid()
            .withFooter(
                own -> own.setEncryption_algorithm(EncryptionAlgorithm.AES_GCM_V1(new AesGcmV1()))),
        FOOTER,
        "encrypted");
    assertRefused(
        valid().withFooter(own -> firstChunk(own).setEncrypted_column_metadata(new byte[9])),
        GROUP,
        "encrypted");
  }

  @Test
  void unknownCodecOrEncoding() throws IOException {
    assertRefused(valid().withChunk(chunk -> chunk.setCodec(CompressionCodec.LZO)), GROUP, "LZO");
    assertRefused(
        replaced(valid().toBytes(), bytes('k', 0x15, 0), bytes('k', 0x15, 2 * 42)),
        GROUP,
        "unknown codec 42");
    assertRefused(ofPage(plain(1).withEncoding(42)), FIRST_PAGE, "unknown encoding 42");
    assertRefused(ofPage(v1(1, RLE, levels(1, 1))), FIRST_PAGE, "does not suit");
  }

  @Test
  void rowGroupThatContradictsItself() throws IOException {
    assertRefused(
        valid().withFooter(own -> firstChunk(own).setFile_path("other")), GROUP, "other files");
    assertRefused(
        valid().withChunk(chunk -> chunk.setData_page_offset(1L << 40)), GROUP, "outside");
    assertRefused(
        valid().withChunk(chunk -> chunk.setTotal_compressed_size(Long.MAX_VALUE)),
        GROUP,
        "outside");
    assertRefused(ofIntegers().rows(2), GROUP, "lacks columns");
    assertRefused(ofIntegers().rows(-1), FOOTER);
    assertRefused(ofIntegers().rows(1).chunk(plain(1, 2)), GROUP, "does not have the rows");
  }

  @Test
  void wrongChecksum() throws IOException {
    HandMadePage wrong = plain(3).withChecksum().with(header -> header.crc++);
    assertRefused(
        valid().rows(2).chunk(plain(1), wrong),
        "row 4: column 'k', page at byte "
            + (4 + plain(2, 1).toBytes().length + plain(1).toBytes().length),
        "checksum");
    assertRefused(
        ofIntegers()
            .rows(1)
            .chunk(
                dictionary(1, PLAIN, fixed(4, 1)).with(header -> header.setCrc(0)),
                v1(1, RLE_DICTIONARY, ids(1, 0))),
        FIRST_PAGE,
        "checksum");
  }

  @Test
  void damagedPage() throws IOException {
    assertRefused(ofPage(v1(2, PLAIN, fixed(4, 1))), FIRST_PAGE, "ends too soon");
    assertRefused(
        ofPage(plain(1).with(header -> header.setCompressed_page_size(500))),
        FIRST_PAGE,
        "larger than its column");
    assertRefused(
        ofPage(plain(1).with(header -> header.setUncompressed_page_size(-1))),
        FIRST_PAGE,
        "out of range");
    assertRefused(ofPage(v1(2, DELTA_BINARY_PACKED, deltas(1))), FIRST_PAGE, "fewer values");
    for (CompressionCodec codec :
        EnumSet.complementOf(EnumSet.of(CompressionCodec.UNCOMPRESSED, CompressionCodec.LZO))) {
      assertRefused(
          ofPage(plain(-1, -1)).withChunk(chunk -> chunk.setCodec(codec)), FIRST_PAGE, "damaged");
    }
  }

  @Test
  void damagedDictionary() throws IOException {
    HandMadePage one = dictionary(1, PLAIN, fixed(4, 1));
    HandMadePage second = v1(1, RLE_DICTIONARY, ids(1, 1));
    assertRefused(ofPage(second), FIRST_PAGE, "no dictionary");
    assertRefused(ofIntegers().rows(1).chunk(one, second), "page at byte", "not in the dictionary");
    assertRefused(ofIntegers().rows(1).chunk(one, one, second), "page at byte", "two dictionaries");
    assertRefused(
        ofIntegers().rows(1).chunk(one, v1(1, RLE_DICTIONARY, bytes(33, 2))),
        "page at byte",
        "wider than 32");
    for (int claimed : new int[] {-1, Integer.MAX_VALUE}) {
      assertRefused(
          ofIntegers().rows(1).chunk(dictionary(claimed, PLAIN, fixed(4, 1)), second),
          FIRST_PAGE,
          "damaged");
    }
  }

  @Test
  void damagedLevels() throws IOException {
    String place = "column 'items', page at byte";
    byte[] none = levels(1, 0, 0, 0, 0, 0);
    assertRefused(
        withList().chunk(v1(5, PLAIN, levels(1, 1, 0, 0, 0, 0), none)),
        place,
        "starts inside a row");
    assertRefused(withList().chunk(v1(5, PLAIN, none, none)), place, "more rows");
    assertRefused(withList().chunk(v1(4, PLAIN, levels(1, 0, 1, 0, 0), none)), place, "fewer rows");
    assertRefused(
        withList().chunk(v1(4, PLAIN, sized(bytes(2 << 1, 0)), none)), place, "ends too soon");
    assertRefused(withList().chunk(v1(4, PLAIN, none, sized(bytes(4 << 1, 2)))), place, "too high");
  }

  @Test
  void pageThatClaimsMoreThanItsBytesCanHold() throws IOException {
    for (CompressionCodec codec :
        EnumSet.complementOf(EnumSet.of(CompressionCodec.BROTLI, CompressionCodec.LZO))) {
      assertRefused(
          ofPage(plain(1).with(header -> header.setUncompressed_page_size(1 << 30)))
              .withChunk(chunk -> chunk.setCodec(codec)),
          FIRST_PAGE,
          "the size that it claims");
    }
  }

  @Test
  void pageBeyondTheMemory() throws IOException {
    IntFunction<HandMadeFile> claiming =
        size ->
            ofPage(
                    plain(1)
                        .with(header -> header.setUncompressed_page_size(size))
                        .compressed(raw -> new byte[1 << 16]))
                .withChunk(chunk -> chunk.setCodec(CompressionCodec.ZSTD));
    assertRefused(claiming.apply(1 << 30), FIRST_PAGE, "raise -S");
    assertRefused(claiming.apply(Integer.MAX_VALUE), FIRST_PAGE, "limit of 2 GiB");
  }

  @Test
  void footerBeyondTheLimits() throws IOException {
    assertRefused(
        valid().endingIn(new byte[17 << 20]), "its footer of " + (17 << 20) + " bytes", "raise -S");
    assertRefused(
        valid().endingIn(emptyStructs(2, 20_001)), FOOTER, "20001 fields", "limit is 20000");
    assertRefused(valid().endingIn(emptyStructs(4, 1_000_001)), FOOTER, "limit is 1000000");
    assertRefused(valid().endingIn(emptyStructs(5, 10_001)), FOOTER, "limit is 10000");
    assertRefused(
        valid().endingIn(join(bytes(0x29, 0xfc), varint(Integer.MAX_VALUE))),
        FOOTER,
        "ends too soon");
    byte[] nested = new byte[100_000];
    Arrays.fill(nested, (byte) 0x1c);
    assertRefused(valid().endingIn(nested), FOOTER, "nested too deeply");
  }

  @Test
  void footerBeyondAnArray() throws IOException {
    Path input = folder.resolve("in.parquet");
    try (RandomAccessFile sparse = new RandomAccessFile(input.toFile(), "rw")) {
      sparse.write(text("PAR1"));
      sparse.seek(4 + (1L << 31));
      sparse.write(join(fixed(4, 1L << 31), text("PAR1")));
    }
    assertRefused(input, "its footer of 2147483648 bytes", "limit of 2 GiB");
  }

  @Test
  void schemaBeyondTheLimits() throws IOException {
    List<SchemaElement> deep = new ArrayList<>(Collections.nCopies(100, group("g", OPTIONAL, 1)));
    deep.add(key());
    assertRefused(new HandMadeFile(1, deep.toArray(SchemaElement[]::new)), SCHEMA, "limit of 100");
    List<SchemaElement> wide = new ArrayList<>(Collections.nCopies(10_000, key()));
    wide.add(0, group("g".repeat(100_000), OPTIONAL, 10_000));
    assertRefused(
        new HandMadeFile(1, wide.toArray(SchemaElement[]::new)), SCHEMA, "names", "limit");
    assertRefused(
        new HandMadeFile(1, leaf("k", REQUIRED, Type.FIXED_LEN_BYTE_ARRAY).setType_length(1 << 30)),
        SCHEMA,
        "width");
    assertRefused(
        new HandMadeFile(1, key().setConverted_type(ConvertedType.DECIMAL).setScale(1 << 30)),
        SCHEMA,
        "scale");
  }

  @Test
  @Timeout(30)
  void manyFieldsOfOneName() throws IOException {
    SchemaElement[] same = Collections.nCopies(19_000, key()).toArray(SchemaElement[]::new);
    assertRefused(new HandMadeFile(same.length, same).rows(1), GROUP, "lacks columns");
  }

  @Test
  void rowsThatAreOnlyClaimed() throws IOException {
    LongFunction<HandMadeFile> claiming =
        rows ->
            ofIntegers()
                .rows(rows)
                .chunk(plain(1))
                .withChunk(chunk -> chunk.setNum_values(rows).setTotal_uncompressed_size(rows));
    assertRefused(claiming.apply(Long.MAX_VALUE), GROUP, "limit of");
    assertRefused(claiming.apply(1L << 31), "row 2: column 'k'", "fewer values than it claims");
  }

  private static HandMadeFile valid() {
    return ofPage(plain(2, 1));
  }

  private static HandMadeFile ofPage(HandMadePage page) {
    return ofIntegers().rows(page.values()).chunk(page);
  }

  private static ColumnChunk firstChunk(FileMetaData footer) {
    return footer.getRow_groups().get(0).getColumns().get(0);
  }

  /** A struct with one field, which is a list. */
  private static byte[] emptyStructs(int field, int count) {
    return join(bytes(field << 4 | 9, 0xfc), varint(count), new byte[count + 1]);
  }

  private void assertRefused(HandMadeFile file, String... parts) throws IOException {
    assertRefused(file.toBytes(), parts);
  }

  private void assertRefused(byte[] file, String... parts) throws IOException {
    assertRefused(Files.write(folder.resolve("in.parquet"), file), parts);
  }

  private void assertRefused(Path input, String... parts) {
    SortBuilder sort = ShardSort.builder().option("by", "k").option("buffer-size", "64M");
    assertThatThrownBy(() -> sort.sortFiles(List.of(input), folder.resolve("out.parquet")))
        .isInstanceOfSatisfying(
            SortException.class,
            refusal -> {
              assertThat(refusal.getMessage())
                  .startsWith(input.toString())
                  .contains(parts)
                  .hasLineCount(1);
              assertThat(refusal.kind()).isEqualTo(SortException.Kind.INPUT);
            });
    assertThat(folder.toFile().list()).containsExactly("in.parquet");
  }
}
