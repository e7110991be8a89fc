package dev.shardsort.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;

/**
 * A page of a {@link HandMadeFile}, and the encodings of its content. None of them shares code with
 * the writer.
 *
 * @param levels those of a page of version 2, which are never compressed
 * @param newerEncoding the number of one that the generated classes lack, or 0
 */
record HandMadePage(PageHeader header, byte[] levels, byte[] body, int newerEncoding) {
  static final byte[] NONE = {};

  private static final int ALP = 10;

  static HandMadePage v1(int values, Encoding encoding, byte[]... content) {
    return of(PageType.DATA_PAGE, NONE, join(content))
        .with(
            header ->
                header.setData_page_header(
                    new DataPageHeader(values, encoding, Encoding.RLE, Encoding.RLE)));
  }

  static HandMadePage v2(
      int values,
      int rows,
      Encoding encoding,
      byte[] repetitions,
      byte[] definitions,
      byte[] body) {
    return of(PageType.DATA_PAGE_V2, join(repetitions, definitions), body)
        .with(
            header ->
                header.setData_page_header_v2(
                    new DataPageHeaderV2(
                        values, 0, rows, encoding, definitions.length, repetitions.length)));
  }

  static HandMadePage dictionary(int values, Encoding encoding, byte[] body) {
    return of(PageType.DICTIONARY_PAGE, NONE, body)
        .with(
            header -> header.setDictionary_page_header(new DictionaryPageHeader(values, encoding)));
  }

  static HandMadePage of(PageType type, byte[] levels, byte[] body) {
    int size = levels.length + body.length;
    return new HandMadePage(new PageHeader(type, size, size), levels, body, 0);
  }

  /** Required 32-bit integers. */
  static HandMadePage plain(long... values) {
    return v1(values.length, Encoding.PLAIN, fixed(4, values));
  }

  static HandMadePage alp(int values, byte[]... content) {
    return v1(values, Encoding.PLAIN, content).withEncoding(ALP);
  }

  HandMadePage with(Consumer<PageHeader> change) {
    PageHeader changed = header.deepCopy();
    change.accept(changed);
    return new HandMadePage(changed, levels, body, newerEncoding);
  }

  /** For a page of version 1. */
  HandMadePage withEncoding(int number) {
    return new HandMadePage(header, levels, body, number);
  }

  HandMadePage compressed(UnaryOperator<byte[]> codec) {
    byte[] packed = codec.apply(body);
    return new HandMadePage(header, levels, packed, newerEncoding)
        .with(own -> own.setCompressed_page_size(levels.length + packed.length));
  }

  HandMadePage withChecksum() {
    CRC32 checksum = new CRC32();
    checksum.update(join(levels, body));
    return with(own -> own.setCrc((int) checksum.getValue()));
  }

  int values() {
    return header.isSetData_page_header()
        ? header.getData_page_header().getNum_values()
        : header.isSetData_page_header_v2() ? header.getData_page_header_v2().getNum_values() : 0;
  }

  byte[] toBytes() {
    byte[] bytes = HandMadeFile.thrift(header);
    if (newerEncoding != 0) {
      // The encodings of the two kinds of level follow, and the ends of both structs.
      bytes[bytes.length - 7] = (byte) (2 * newerEncoding);
    }
    return join(bytes, levels, body);
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  static byte[] bytes(int... values) {
    return fixed(1, Arrays.stream(values).asLongStream().toArray());
  }

  /** Little-endian numbers of a width in bytes. */
  static byte[] fixed(int width, long... values) {
    return packed(Byte.SIZE * width, values);
  }

  /** Numbers of a width in bits, lowest bit first. */
  static byte[] packed(int width, long... values) {
    byte[] bytes = new byte[(values.length * width + 7) / 8];
    for (int bit = 0; bit < values.length * width; bit++) {
      bytes[bit / 8] |= (byte) ((values[bit / width] >>> (bit % width) & 1) << (bit % 8));
    }
    return bytes;
  }

  static byte[] strings(String... values) {
    return join(Arrays.stream(values).map(value -> sized(text(value))).toArray(byte[][]::new));
  }

  static byte[] text(String value) {
    return value.getBytes(UTF_8);
  }

  static byte[] sized(byte[] bytes) {
    return join(fixed(4, bytes.length), bytes);
  }

  /** One bit-packed run, as levels of version 2 and ids are. */
  static byte[] run(int width, long... values) {
    int groups = (values.length + 7) / 8;
    return join(varint(2L * groups + 1), packed(width, Arrays.copyOf(values, 8 * groups)));
  }

  /** Levels as a page of version 1 has them. */
  static byte[] levels(int width, long... values) {
    return sized(run(width, values));
  }

  static byte[] ids(int width, long... values) {
    return join(bytes(width), run(width, values));
  }

  /** One to 33 numbers in DELTA_BINARY_PACKED. The unused miniblocks claim nonsense widths. */
  static byte[] deltas(long... values) {
    byte[] head = join(varint(128), varint(4), varint(values.length), zigzag(values[0]));
    if (values.length == 1) {
      return head;
    }
    long[] steps = new long[values.length - 1];
    Arrays.setAll(steps, i -> values[i + 1] - values[i]);
    long least = LongStream.of(steps).min().orElseThrow();
    Arrays.setAll(steps, i -> steps[i] - least);
    int width =
        Long.SIZE - Long.numberOfLeadingZeros(LongStream.of(steps).reduce(0, (a, b) -> a | b));
    return join(
        head, zigzag(least), bytes(width, 99, 99, 99), packed(width, Arrays.copyOf(steps, 32)));
  }

  static byte[] varint(long value) {
    return value >>> 7 == 0
        ? bytes((int) value)
        : join(bytes((int) value | 0x80), varint(value >>> 7));
  }

  private static byte[] zigzag(long value) {
    return varint(value << 1 ^ value >> 63);
  }
}
