package dev.shardsort.parquet.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.parquet.format.PageBuffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.parquet.format.FieldRepetitionType;

/**
 * Writes an {@link ArrowSchema} for a table whose fields have changed. Offsets in a FlatBuffer only
 * lead forwards, so the new tables come first, and refer into whole copies of the old buffers. Thus
 * nothing in those need be understood.
 */
public final class ArrowSchemaWriter {
  private static final int SCHEMA_HEADER = 1;
  private static final int INT_TYPE = 2;
  private static final int BINARY_TYPE = 4;
  private static final int STRING_TYPE = 5;
  private static final int DATE_TYPE = 8;

  private final PageBuffer out = new PageBuffer();
  private final List<Link> links = new ArrayList<>();

  /** An offset that must lead to a place in an old buffer. */
  private record Link(int from, ByteBuffer buffer, int to) {}

  private ArrowSchemaWriter() {}

  /**
   * The text of a schema like {@code model}. Empty if a field that Arrow has not described is of a
   * type that only Arrow could.
   *
   * @param entries those of the fields that have one
   */
  public static Optional<String> write(
      ArrowSchema model, List<Field> fields, Map<Field, ArrowSchema.Entry> entries) {
    if (!fields.stream().allMatch(field -> entries.containsKey(field) || typeOf(field) != 0)) {
      return Optional.empty();
    }
    try {
      return Optional.of(new ArrowSchemaWriter().message(model, fields, entries));
    } catch (IndexOutOfBoundsException damaged) {
      return Optional.empty();
    }
  }

  private String message(
      ArrowSchema model, List<Field> fields, Map<Field, ArrowSchema.Entry> entries) {
    FlatTable old = model.message().table(ArrowSchema.MESSAGE_HEADER).orElseThrow();
    out.putFixed(0, Integer.BYTES);
    int message = table(0, true, true, true);
    set(slot(message, 0), model.message().shortOf(0, 0));
    set(slot(message, 1), SCHEMA_HEADER);
    int schema = table(slot(message, ArrowSchema.MESSAGE_HEADER), true, true, old.at(2) != 0);
    set(slot(schema, 0), old.shortOf(0, 0));
    link(schema, 2, old);
    int vector = vector(slot(schema, ArrowSchema.SCHEMA_FIELDS), fields.size());
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      ArrowSchema.Entry entry = entries.get(field);
      int item = vector + (i + 1) * Integer.BYTES;
      int table = entry != null ? copy(item, entry.table()) : create(item, field);
      set(
          slot(table, ArrowSchema.NULLABLE),
          field.element().getRepetition_type() == FieldRepetitionType.OPTIONAL ? 1 : 0);
    }
    IdentityHashMap<ByteBuffer, Integer> starts = new IdentityHashMap<>();
    for (Link link : links) {
      lead(link.from, starts.computeIfAbsent(link.buffer, this::append) + link.to);
    }
    align(Long.BYTES);
    return Base64.getEncoder()
        .encodeToString(
            ByteBuffer.allocate(2 * Integer.BYTES + out.length())
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(-1)
                .putInt(out.length())
                .put(out.bytes(), 0, out.length())
                .array());
  }

  private int copy(int from, FlatTable old) {
    boolean[] present = new boolean[ArrowSchema.METADATA + 1];
    for (int field = 0; field < present.length; field++) {
      present[field] = field == ArrowSchema.NULLABLE || old.at(field) != 0;
    }
    int table = table(from, present);
    set(slot(table, ArrowSchema.TYPE_ID), old.byteOf(ArrowSchema.TYPE_ID));
    for (int field :
        List.of(
            ArrowSchema.NAME,
            ArrowSchema.TYPE,
            ArrowSchema.DICTIONARY,
            ArrowSchema.CHILDREN,
            ArrowSchema.METADATA)) {
      link(table, field, old);
    }
    return table;
  }

  private int create(int from, Field field) {
    int table = table(from, true, true, true, true, false, true);
    int type = typeOf(field);
    set(slot(table, ArrowSchema.TYPE_ID), type);
    byte[] name = field.name().getBytes(UTF_8);
    lead(slot(table, ArrowSchema.NAME), out.length());
    out.putFixed(name.length, Integer.BYTES);
    out.write(name);
    out.put(0);
    // An integer has its bits and whether it is signed. A date has its unit, which is 0 for days.
    int details =
        table(
            slot(table, ArrowSchema.TYPE), type == INT_TYPE || type == DATE_TYPE, type == INT_TYPE);
    if (type == INT_TYPE) {
      set(slot(details, 0), Long.SIZE);
      set(slot(details, 1), 1);
    }
    vector(slot(table, ArrowSchema.CHILDREN), 0);
    return table;
  }

  /** Arrow's number for the type of a column as folders and {@code --count} add them; else 0. */
  private static int typeOf(Field field) {
    return switch (field.describeType()) {
      case "signed64 as INT64" -> INT_TYPE;
      case "date as INT32" -> DATE_TYPE;
      case "string as BYTE_ARRAY" -> STRING_TYPE;
      case "binary as BYTE_ARRAY" -> BINARY_TYPE;
      default -> 0;
    };
  }

  /** Adds a table with four bytes for each field, and leads an offset to it. */
  private int table(int from, boolean... present) {
    align(Integer.BYTES);
    int offsets = out.length();
    out.putFixed((2L + present.length) * Short.BYTES, Short.BYTES);
    out.putFixed(slot(0, present.length), Short.BYTES);
    for (int field = 0; field < present.length; field++) {
      out.putFixed(present[field] ? slot(0, field) : 0, Short.BYTES);
    }
    align(Integer.BYTES);
    int table = out.length();
    out.putFixed((long) table - offsets, Integer.BYTES);
    out.write(new byte[present.length * Integer.BYTES]);
    lead(from, table);
    return table;
  }

  private int vector(int from, int size) {
    int vector = out.length();
    out.putFixed(size, Integer.BYTES);
    out.write(new byte[size * Integer.BYTES]);
    lead(from, vector);
    return vector;
  }

  private void link(int table, int field, FlatTable old) {
    if (old.at(field) != 0) {
      links.add(new Link(slot(table, field), old.buffer(), old.target(field)));
    }
  }

  private int append(ByteBuffer buffer) {
    align(Long.BYTES);
    out.write(buffer.array(), buffer.arrayOffset(), buffer.limit());
    return out.length() - buffer.limit();
  }

  private void lead(int from, int to) {
    set(from, to - from);
  }

  private void set(int at, int value) {
    ByteBuffer.wrap(out.bytes()).order(ByteOrder.LITTLE_ENDIAN).putInt(at, value);
  }

  private void align(int bytes) {
    out.write(new byte[Math.floorMod(-out.length(), bytes)]);
  }

  private static int slot(int table, int field) {
    return table + (1 + field) * Integer.BYTES;
  }
}
