package dev.shardsort.record.table;

import dev.shardsort.options.Dialect;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.key.Anomaly;
import org.jspecify.annotations.Nullable;

/**
 * Finds cells in one row of UTF-8 text, given without its line end in a padded array. One instance
 * serves one thread.
 */
public interface RowCells {
  /**
   * Frames some rows, if it can find their cells in the same scan. Returns how many, which may be
   * none.
   */
  default int frame(byte[] bytes, int from, int to, int[] bounds) {
    return 0;
  }

  /** Whether that scan has shown the row that was checked last to be ASCII. */
  default boolean isKnownAscii() {
    return false;
  }

  /**
   * Throws a {@link BadRecordException}, with a position in the array, if the row is malformed;
   * else returns what is doubtful about it, if anything. Rows should come in their order.
   */
  @Nullable Anomaly check(byte[] row, int from, int to);

  /** A finder of one column's cell. A row without the column gives an absent cell. */
  Finder finder(String place);

  /** See {@link #finder}. */
  @FunctionalInterface
  interface Finder {
    void find(byte[] row, int from, int to, Cell cell);
  }

  /** With {@code suspectsEscapes}, rows that seem to use backslash escapes are anomalies. */
  static RowCells of(Dialect dialect, boolean suspectsEscapes) {
    return dialect.hasCells() ? NumberedCells.of(dialect, suspectsEscapes) : new JsonCells();
  }
}
