package dev.shardsort.record.table;

import dev.shardsort.support.bytes.ByteSearch;

/**
 * Finds the ends of some rows of CSV and of all their cells, in one scan of 64 bytes at a time. It
 * stops before a row that needs more care: one with a backslash, a stray quote, or a line end in
 * quotes.
 */
final class CsvIndex {
  private static final int BLOCK_BYTES = ByteSearch.BLOCK_BYTES;
  private static final long TOP_BITS = 0x8080_8080_8080_8080L;

  /**
   * No more cells are indexed at once, so that their rows are still in cache when their keys are
   * made.
   */
  private static final int MAX_CELLS = 1 << 12;

  private final byte delimiter;
  private final byte terminator;
  private final byte quote;
  private final byte suspect;

  /** Where each cell ends, row after row. */
  private final int[] cellEnds = new int[MAX_CELLS + 2 * BLOCK_BYTES];

  /** Row i has the cells from {@code firstCells[i]} to {@code firstCells[i + 1]}. */
  private int[] firstCells = new int[0];

  private int[] bounds = new int[0];
  private byte[] text = new byte[0];
  private int rows;
  private int row;
  private boolean isAscii;

  // Of the block that was read last: one bit for each such byte.
  private long delimiters;
  private long lineEnds;
  private long quotes;
  private boolean hasSuspect;

  /**
   * All signs are ASCII. {@code quote} and {@code suspect} may be the terminator, for a dialect
   * that has no such sign.
   */
  CsvIndex(byte delimiter, byte terminator, byte quote, byte suspect) {
    this.delimiter = delimiter;
    this.terminator = terminator;
    this.quote = quote;
    this.suspect = suspect;
  }

  /** Frames as {@link RecordFormat#frame} does, but perhaps fewer rows, or none. */
  int scan(byte[] bytes, int from, int to, int[] rowBounds) {
    firstCells = firstCells.length == rowBounds.length ? firstCells : new int[rowBounds.length];
    text = bytes;
    bounds = rowBounds;
    bounds[0] = from;
    rows = 0;
    row = 0;
    isAscii = true;
    long startsInside = 0;
    long startsCell = 1;
    for (int at = from, cells = 0;
        at + BLOCK_BYTES <= to && cells < MAX_CELLS && rows + BLOCK_BYTES < bounds.length;
        at += BLOCK_BYTES) {
      read(at);
      long inside = insideQuotes(quotes) ^ startsInside;
      long ends = (delimiters | lineEnds) & ~inside;
      // A quote may open only at a cell's start, or just after the quote that it doubles.
      long mayOpen = ends | (quotes & ~inside);
      if (hasSuspect
          || (lineEnds & inside) != 0
          || (quotes & inside & ~(mayOpen << 1 | startsCell)) != 0) {
        break;
      }
      addRows(at, ends, cells);
      cells = addCells(at, ends, cells);
      startsInside = inside >> (Long.SIZE - 1);
      startsCell = mayOpen >>> (Long.SIZE - 1);
    }
    return rows;
  }

  /** Moves on to the row that starts here, if that was indexed. */
  boolean seek(byte[] bytes, int from) {
    while (row < rows && bounds[row] < from) {
      row++;
    }
    return row < rows && bytes == text && bounds[row] == from;
  }

  /** Whether all indexed rows are known to be ASCII. */
  boolean isAscii() {
    return isAscii;
  }

  /** Of the current row. */
  int cellCount() {
    return firstCells[row + 1] - firstCells[row];
  }

  int cellStart(int index) {
    return index == 0 ? bounds[row] : cellEnds[firstCells[row] + index - 1] + 1;
  }

  int cellEnd(int index) {
    return cellEnds[firstCells[row] + index];
  }

  private void read(int at) {
    long notDelimiters = 0;
    long notLineEnds = 0;
    long notQuotes = 0;
    long notSuspects = TOP_BITS;
    long all = 0;
    for (int offset = 0; offset < BLOCK_BYTES; offset += Long.BYTES) {
      long word = ByteSearch.word(text, at + offset);
      notDelimiters |= ByteSearch.bits(ByteSearch.differsFromAscii(word, delimiter)) << offset;
      notLineEnds |= ByteSearch.bits(ByteSearch.differsFromAscii(word, terminator)) << offset;
      notQuotes |= ByteSearch.bits(ByteSearch.differsFromAscii(word, quote)) << offset;
      notSuspects &= ByteSearch.differsFromAscii(word, suspect);
      all |= word;
    }
    delimiters = ~notDelimiters;
    lineEnds = ~notLineEnds;
    quotes = quote == terminator ? 0 : ~notQuotes;
    hasSuspect = notSuspects != TOP_BITS && suspect != terminator;
    isAscii &= (all & TOP_BITS) == 0;
  }

  /** The bits from each opening quote up to its closing one. */
  private static long insideQuotes(long quotes) {
    long inside = quotes ^ quotes << 1;
    inside ^= inside << 2;
    inside ^= inside << 4;
    inside ^= inside << 8;
    inside ^= inside << 16;
    return inside ^ inside << 32;
  }

  private void addRows(int at, long ends, int cellsBefore) {
    for (long left = lineEnds; left != 0; left &= left - 1) {
      bounds[++rows] = at + Long.numberOfTrailingZeros(left) + 1;
      firstCells[rows] = cellsBefore + Long.bitCount(ends & (left ^ (left - 1)));
    }
  }

  /**
   * Writes six ends at a time, real or not, since a test of how many there are would be
   * mispredicted.
   */
  private int addCells(int at, long ends, int cellsBefore) {
    int next = cellsBefore;
    long left = ends;
    do {
      for (int stop = next + 6; next < stop; left &= left - 1) {
        cellEnds[next++] = at + Long.numberOfTrailingZeros(left);
      }
    } while (left != 0);
    return cellsBefore + Long.bitCount(ends);
  }
}
