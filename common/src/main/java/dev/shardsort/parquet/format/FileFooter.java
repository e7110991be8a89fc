package dev.shardsort.parquet.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.support.bytes.ByteSource;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;

/**
 * The footer of a file. Its row groups are read one at a time, since there may be very many.
 *
 * @param start where it starts in the file, and the pages end
 * @param schema the SchemaElements, each as its own bytes
 * @param keyValues in ISO-8859-1, so that any bytes stay as they are; empty for a key without a
 *     value
 * @param rowGroupBounds row group i is from entry i to entry i + 1 of {@code bytes}
 */
public record FileFooter(
    byte[] bytes,
    long start,
    List<byte[]> schema,
    long rows,
    Map<String, Optional<String>> keyValues,
    int[] rowGroupBounds) {
  /** What a file starts and ends with. */
  public static final String MAGIC = "PAR1";

  /** The footer's size, and the magic number. */
  private static final int END_BYTES = 8;

  /** The most fields of a schema, with those that only hold others. */
  private static final int MAX_FIELDS = 20_000;

  private static final int MAX_BYTES = Integer.MAX_VALUE - 64;
  private static final int MAX_KEYS = 10_000;
  private static final int MAX_ROW_GROUPS = 1_000_000;

  /** Most footers lie within this much of the end, and so take one read. */
  private static final int TAIL_BYTES = 1 << 16;

  /** {@code onSize} is told the footer's size before memory is taken for it, and may refuse. */
  public static FileFooter read(ByteSource file, LongConsumer onSize) {
    long length = file.length();
    byte[] tail = file.toArray(Math.max(0, length - TAIL_BYTES), length);
    String head =
        new String(
            tail.length == length
                ? Arrays.copyOf(tail, MAGIC.length())
                : file.toArray(0, MAGIC.length()),
            ISO_8859_1);
    if (head.equals("PARE")) {
      throw ParquetException.encrypted();
    }
    if (!head.equals(MAGIC)) {
      throw new ParquetException(
          length == 0
              ? "it is empty, but even a Parquet file without rows has a footer"
              : "it does not start as a Parquet file does, and text cannot be converted to Parquet");
    }
    if (length < MAGIC.length() + END_BYTES
        || !new String(tail, tail.length - MAGIC.length(), MAGIC.length(), ISO_8859_1)
            .equals(MAGIC)) {
      throw new ParquetException(
          "it is cut off after " + length + " bytes: a Parquet file ends in a footer");
    }
    long size =
        Integer.toUnsignedLong(
            ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt(tail.length - END_BYTES));
    long start = length - END_BYTES - size;
    ParquetException.check(start >= MAGIC.length(), "its footer is larger than the file");
    if (size > MAX_BYTES) {
      throw new ParquetException(
          "its footer of " + size + " bytes is larger than the limit of 2 GiB");
    }
    onSize.accept(size);
    byte[] bytes = new byte[(int) size + Words.PADDING];
    if (length - start <= tail.length) {
      System.arraycopy(tail, (int) (tail.length - (length - start)), bytes, 0, (int) size);
    } else {
      file.read(start, bytes, 0, (int) size);
    }
    ByteCursor in = new ByteCursor(bytes, 0, (int) size);
    try {
      return parse(in, start);
    } catch (ParquetException e) {
      throw new ParquetException(
          "its footer, at byte " + (start + in.position()) + ": " + e.getMessage());
    }
  }

  public int rowGroups() {
    return rowGroupBounds.length - 1;
  }

  public RowGroupMetadata rowGroup(int number, int columns) {
    return RowGroupMetadata.read(
        new ByteCursor(bytes, rowGroupBounds[number], rowGroupBounds[number + 1]), columns, start);
  }

  private static FileFooter parse(ByteCursor in, long start) {
    List<byte[]> schema = new ArrayList<>();
    Map<String, Optional<String>> keyValues = new LinkedHashMap<>();
    int[] bounds = {};
    long rows = -1;
    for (ThriftStruct fields = new ThriftStruct(in); fields.next(); ) {
      switch (fields.id()) {
        case 2 -> {
          for (int left = within(fields.structs(), MAX_FIELDS - schema.size(), "fields");
              left > 0;
              left--) {
            schema.add(ThriftStruct.copy(in));
          }
        }
        case 3 -> rows = fields.number();
        case 4 -> {
          bounds = new int[within(fields.structs(), MAX_ROW_GROUPS, "row groups") + 1];
          bounds[0] = in.position();
          for (int i = 1; i < bounds.length; i++) {
            bounds[i] = bounds[i - 1] + ThriftStruct.copy(in).length;
          }
        }
        case 5 -> {
          for (int left = within(fields.structs(), MAX_KEYS - keyValues.size(), "keys of metadata");
              left > 0;
              left--) {
            readKeyValue(new ThriftStruct(in), keyValues);
          }
        }
        case 8 -> throw ParquetException.encrypted();
        default -> {}
      }
    }
    ParquetException.check(
        !schema.isEmpty() && rows >= 0 && bounds.length > 0,
        "a part that every footer has is missing");
    return new FileFooter(in.bytes(), start, schema, rows, keyValues, bounds);
  }

  private static void readKeyValue(ThriftStruct pair, Map<String, Optional<String>> all) {
    String key = "";
    Optional<String> value = Optional.empty();
    while (pair.next()) {
      if (pair.id() == 1) {
        key = new String(pair.binary(), ISO_8859_1);
      } else if (pair.id() == 2) {
        value = Optional.of(new String(pair.binary(), ISO_8859_1));
      }
    }
    all.put(key, value);
  }

  private static int within(int count, int most, String things) {
    if (count > most) {
      throw new ParquetException("it has " + count + " " + things + ", and the limit is " + most);
    }
    return count;
  }
}
