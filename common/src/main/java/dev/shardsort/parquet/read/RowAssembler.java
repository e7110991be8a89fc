package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.Words;
import java.util.List;

/**
 * Joins the cells of some columns into rows. It makes a few rows at once, column by column, with a
 * gap after each.
 */
final class RowAssembler {
  /** The rows that are made at once stay in the first-level cache. */
  private static final int BLOCK_BYTES = 24 << 10;

  private static final int MAX_ROWS = 256;

  /** Short cells are copied in whole words. */
  private static final int GAP_BYTES = 2 * Words.SHORT_BYTES;

  /** A large row is also copied into its batch, and perhaps into its key. */
  private static final int COPIES = 2;

  private final Cells[] columns;
  private final PageMemory memory;
  private final boolean endsRowGroup;
  private final int[] ends = new int[MAX_ROWS];
  private byte[] bytes = new byte[0];
  private long rowsLeft;
  private int stride;
  private int count;
  private int row = -1;

  RowAssembler(List<Cells> columns, long rows, boolean endsRowGroup, PageMemory memory) {
    this.columns = columns.toArray(new Cells[0]);
    this.rowsLeft = rows;
    this.endsRowGroup = endsRowGroup;
    this.memory = memory;
  }

  /** Moves to the next row, if there is one. */
  boolean next() {
    return ++row < count || makeRows();
  }

  /** The padded array that has the row. */
  byte[] bytes() {
    return bytes;
  }

  int from() {
    return row * stride;
  }

  int to() {
    return ends[row];
  }

  private boolean makeRows() {
    if (rowsLeft == 0) {
      for (int i = 0; i < columns.length && endsRowGroup; i++) {
        columns[i].checkEnded();
      }
      return false;
    }
    int ready = MAX_ROWS;
    long widest = GAP_BYTES;
    for (Cells cells : columns) {
      ready = Math.min(ready, cells.prepare(rowsLeft));
      widest += cells.widest();
    }
    if (Math.max(BLOCK_BYTES, widest) + Words.PADDING > bytes.length) {
      int before = bytes.length;
      bytes = memory.replace(bytes, Math.max(BLOCK_BYTES, widest));
      for (int copy = 0; copy < COPIES; copy++) {
        memory.take((long) bytes.length - before);
      }
    }
    stride = (int) widest;
    count = Math.min(ready, Math.max(1, BLOCK_BYTES / stride));
    for (int i = 0; i < count; i++) {
      ends[i] = i * stride;
    }
    for (Cells cells : columns) {
      cells.appendTo(bytes, ends, count);
    }
    rowsLeft -= count;
    row = 0;
    return true;
  }
}
