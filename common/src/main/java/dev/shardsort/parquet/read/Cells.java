package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.Words;

/**
 * The cells that one or more neighbouring columns have in the next rows. Cell i is from {@code
 * ends[i]} to {@code ends[i + 1]} in a padded array. A subclass says where they come from.
 */
abstract class Cells {
  final int[] ends;
  byte[] bytes = new byte[0];

  /** The cells from {@code next} to {@code count} have not been taken. */
  int next;

  private int count;
  private int widest;

  Cells(int capacity) {
    ends = new int[capacity + 1];
  }

  /**
   * Puts the cells of at least one row and at most so many in the place of all others, and returns
   * how many.
   */
  abstract int fill(int rows);

  /**
   * Returns for how many rows it has cells, after making some if it has none. So many rows are
   * left.
   */
  final int prepare(long rowsLeft) {
    if (next == count) {
      count = fill((int) Math.min(rowsLeft, ends.length - 1));
      next = 0;
      widest = widestOf(count);
    }
    return count - next;
  }

  /** The size of the largest cell that it has. */
  final int widest() {
    return widest;
  }

  int widestOf(int cells) {
    int largest = 0;
    for (int i = 0; i < cells; i++) {
      largest = Math.max(largest, ends[i + 1] - ends[i]);
    }
    return largest;
  }

  /**
   * Copies the next cells to the ends of so many rows, and moves those ends. It may overwrite a few
   * bytes after each.
   */
  void appendTo(byte[] rows, int[] rowEnds, int cells) {
    byte[] source = bytes;
    int from = ends[next];
    for (int row = 0; row < cells; row++) {
      int to = ends[next + row + 1];
      int at = rowEnds[row];
      if (to - from <= 2 * Words.SHORT_BYTES) {
        Words.copyShort(source, from, rows, at);
        if (widest > Words.SHORT_BYTES) {
          Words.copyShort(
              source, Math.min(to, from + Words.SHORT_BYTES), rows, at + Words.SHORT_BYTES);
        }
      } else {
        System.arraycopy(source, from, rows, at, to - from);
      }
      rowEnds[row] = at + to - from;
      from = to;
    }
    next += cells;
  }

  /** After the last row of a row group: fails if there are more. */
  void checkEnded() {}

  /** The same cell in every row. */
  static Cells constant(byte[] cell, int capacity, PageMemory memory) {
    return new Cells(capacity) {
      @Override
      int fill(int rows) {
        if (bytes.length == 0) {
          bytes = memory.replace(bytes, (long) capacity * cell.length);
          for (int row = 0; row < capacity; row++) {
            System.arraycopy(cell, 0, bytes, ends[row], cell.length);
            ends[row + 1] = ends[row] + cell.length;
          }
        }
        return rows;
      }
    };
  }
}
