package dev.shardsort.record.table;

import dev.shardsort.record.key.KeyBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Values in the order of a list. Of one that is listed twice, the first place counts. */
final class ListedReader implements CellReader {
  private final String values;
  private final Map<String, Integer> positions;
  private final int keyBytes;

  /** The latest list, which all threads and batches of its job share. */
  private static volatile @Nullable ListedReader latest;

  private ListedReader(String values) {
    this.values = values;
    this.positions = new HashMap<>();
    values.lines().forEach(value -> positions.putIfAbsent(value, positions.size()));
    this.keyBytes = positions.size() <= 1 << Byte.SIZE ? 1 : 3;
  }

  /** {@code values} has one on each line. */
  static ListedReader of(String values) {
    ListedReader reader = latest;
    if (reader == null || !reader.values.equals(values)) {
      reader = new ListedReader(values);
      latest = reader;
    }
    return reader;
  }

  @Override
  public boolean read(Cell cell, KeyBuffer key) {
    Integer position = positions.get(cell.toString().strip());
    if (position != null) {
      key.putBytes(position, keyBytes);
    }
    return position != null;
  }
}
