package dev.shardsort.parquet.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A table in a FlatBuffer, which is how Arrow stores a schema. Its fields are known by their
 * numbers. A damaged buffer gets an {@link IndexOutOfBoundsException}.
 */
record FlatTable(ByteBuffer buffer, int start) {
  /** Where a field's own bytes are, or 0 if it is absent. */
  int at(int field) {
    int offsets = start - buffer.getInt(start);
    int entry = (2 + field) * Short.BYTES;
    int offset = entry < buffer.getChar(offsets) ? buffer.getChar(offsets + entry) : 0;
    return offset == 0 ? 0 : start + offset;
  }

  int byteOf(int field) {
    return at(field) == 0 ? 0 : buffer.get(at(field));
  }

  int shortOf(int field, int absent) {
    return at(field) == 0 ? absent : buffer.getShort(at(field));
  }

  /** Where the table, string or vector is that a field refers to, or 0 if it is absent. */
  int target(int field) {
    return at(field) == 0 ? 0 : at(field) + buffer.getInt(at(field));
  }

  Optional<FlatTable> table(int field) {
    return at(field) == 0 ? Optional.empty() : Optional.of(new FlatTable(buffer, target(field)));
  }

  String string(int field) {
    return at(field) == 0
        ? ""
        : UTF_8
            .decode(buffer.slice(target(field) + Integer.BYTES, buffer.getInt(target(field))))
            .toString();
  }

  List<FlatTable> tables(int field) {
    List<FlatTable> tables = new ArrayList<>();
    int vector = target(field);
    for (int i = 1; vector != 0 && i <= buffer.getInt(vector); i++) {
      int item = vector + i * Integer.BYTES;
      tables.add(new FlatTable(buffer, item + buffer.getInt(item)));
    }
    return tables;
  }
}
