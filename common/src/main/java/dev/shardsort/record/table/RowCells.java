package dev.shardsort.record.table;

import dev.shardsort.options.Dialect;
import dev.shardsort.record.format.BadRecordException;

/** Finds cells in one row of UTF-8 text, given without its line end in a padded array. */
public interface RowCells {
  /** Throws a {@link BadRecordException}, with a position in the array, if the row is malformed. */
  void check(byte[] row, int from, int to);

  /** What finds one column's cell; a cell that is absent is set empty. */
  Finder finder(String place);

  /** See {@link #finder}. */
  @FunctionalInterface
  interface Finder {
    void find(byte[] row, int from, int to, Cell cell);
  }

  static RowCells of(Dialect dialect) {
    return dialect.hasCells() ? new CsvCells(dialect) : new JsonCells();
  }
}
