package dev.shardsort.parquet.schema;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;

/**
 * The schema that Arrow and Polars keep in a file's metadata. It has what Parquet's own lacks, such
 * as time zones and which columns are categoricals.
 */
public record ArrowSchema(FlatTable message, List<ArrowSchema.Entry> fields) {
  public static final String KEY = "ARROW:schema";

  // The numbers of fields in Arrow's tables.
  static final int MESSAGE_HEADER = 2;
  static final int SCHEMA_FIELDS = 1;
  static final int NAME = 0;
  static final int NULLABLE = 1;
  static final int TYPE_ID = 2;
  static final int TYPE = 3;
  static final int DICTIONARY = 4;
  static final int CHILDREN = 5;
  static final int METADATA = 6;
  private static final int IS_ORDERED = 2;
  private static final int DURATION_TYPE = 18;

  /** Tables may refer to each other in circles, so no more than this many are followed. */
  private static final int MAX_FIELDS = 20_000;

  /**
   * A field of the root.
   *
   * @param unit of a duration, which Parquet stores as a bare number; or empty
   */
  public record Entry(FlatTable table, String name, String unit, List<Leaf> leaves) {}

  /**
   * @param categories those that Polars lists for an Enum
   */
  public record Leaf(boolean isCategorical, boolean isOrdered, List<byte[]> categories) {}

  /** Tables may share a string, so a small buffer could otherwise yield any amount of text. */
  private static final class Allowance {
    private long left;

    Allowance(int bufferBytes) {
      left = 4L * bufferBytes + (1 << 20);
    }

    String spend(String text) {
      left -= Objects.checkIndex(text.length() + 1L, left);
      return text;
    }
  }

  /** Empty if the text is no schema that can be read. */
  public static Optional<ArrowSchema> parse(String text) {
    try {
      ByteBuffer all =
          ByteBuffer.wrap(Base64.getMimeDecoder().decode(text)).order(ByteOrder.LITTLE_ENDIAN);
      // A message follows its length, and in all but the oldest files a mark before that.
      int start = all.getInt(0) == -1 ? 2 * Integer.BYTES : Integer.BYTES;
      ByteBuffer buffer = all.slice(start, all.limit() - start).order(ByteOrder.LITTLE_ENDIAN);
      FlatTable message = new FlatTable(buffer, buffer.getInt(0));
      List<Entry> fields = new ArrayList<>();
      int budget = MAX_FIELDS;
      Allowance allowance = new Allowance(buffer.limit());
      for (FlatTable field : message.table(MESSAGE_HEADER).orElseThrow().tables(SCHEMA_FIELDS)) {
        List<Leaf> leaves = new ArrayList<>();
        Deque<FlatTable> waiting = new ArrayDeque<>(List.of(field));
        for (; !waiting.isEmpty(); budget--) {
          Objects.checkIndex(waiting.size(), budget);
          visit(waiting, leaves, allowance);
        }
        String unit =
            field.byteOf(TYPE_ID) == DURATION_TYPE
                ? List.of("s", "ms", "us", "ns").get(field.table(TYPE).orElseThrow().shortOf(0, 1))
                : "";
        fields.add(new Entry(field, allowance.spend(field.string(NAME)), unit, leaves));
      }
      return Optional.of(new ArrowSchema(message, fields));
    } catch (IllegalArgumentException
        | IndexOutOfBoundsException
        | NoSuchElementException damaged) {
      return Optional.empty();
    }
  }

  private static void visit(Deque<FlatTable> waiting, List<Leaf> leaves, Allowance allowance) {
    FlatTable field = waiting.pop();
    List<FlatTable> children = field.tables(CHILDREN);
    for (int i = children.size() - 1; i >= 0; i--) {
      waiting.push(children.get(i));
    }
    if (children.isEmpty()) {
      Optional<FlatTable> dictionary = field.table(DICTIONARY);
      List<byte[]> listed = dictionary.isPresent() ? enumValues(field, allowance) : List.of();
      leaves.add(
          new Leaf(
              dictionary.isPresent(),
              !listed.isEmpty()
                  || dictionary.filter(found -> found.byteOf(IS_ORDERED) != 0).isPresent(),
              listed));
    }
  }

  /** Polars writes each as its length, a semicolon and its text. */
  private static List<byte[]> enumValues(FlatTable field, Allowance allowance) {
    List<byte[]> values = new ArrayList<>();
    for (FlatTable pair : field.tables(METADATA)) {
      String list =
          allowance.spend(pair.string(0)).startsWith("_PL_ENUM_VALUES")
              ? new String(allowance.spend(pair.string(1)).getBytes(UTF_8), ISO_8859_1)
              : "";
      for (int at = 0; at < list.length(); ) {
        int start = list.indexOf(';', at) + 1;
        at = start + Integer.parseInt(list.substring(at, start - 1));
        values.add(list.substring(start, at).getBytes(ISO_8859_1));
      }
    }
    return values;
  }
}
