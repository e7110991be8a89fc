package dev.shardsort.record.format;

import dev.shardsort.options.Dialect;
import dev.shardsort.support.bytes.CodeUnits;

/**
 * Follows whether text is inside a quoted cell, hopping from quote to quote. A quote opens a cell
 * only at the cell's start, so a stray one is data. It can be fed a file in chunks.
 */
final class QuoteScanner {
  /** What {@link #scan} returns when no record ends in the range. */
  static final int NO_END = -1;

  private final CodeUnits units;
  private final char delimiter;
  private final char terminator;
  private final char quote;
  private boolean inside;
  private long openedAt;
  private long closedAt = Long.MIN_VALUE;
  private int lastUnit;

  /**
   * A scanner that stands just after a line end: at a record's start, or else {@code inside}
   * quotes.
   */
  QuoteScanner(Dialect dialect, boolean inside) {
    this.units = dialect.units();
    this.delimiter = dialect.delimiter();
    this.terminator = dialect.terminator();
    this.quote = dialect.quoted() ? '"' : terminator;
    this.inside = inside;
    this.lastUnit = terminator;
  }

  boolean isInside() {
    return inside;
  }

  /** The position of the quote that opened the current cell. */
  long openedAt() {
    return openedAt;
  }

  /**
   * Goes on through a range of a padded array whose index 0 is at {@code base} in the file.
   *
   * @param stopsAtEnd whether to stop, and return the index, just after the first record end
   */
  int scan(byte[] bytes, int from, int to, long base, boolean stopsAtEnd) {
    int width = units.width();
    for (int at = from;
        (at = units.find(bytes, at, to, quote, inside || !stopsAtEnd ? quote : terminator)) < to;
        at += width) {
      if (units.at(bytes, at) == terminator) {
        lastUnit = terminator;
        return at + width;
      }
      if (inside) {
        inside = false;
        closedAt = base + at;
      } else if (closedAt == base + at - width) {
        inside = true;
      } else {
        int before = at == from ? lastUnit : units.at(bytes, at - width);
        inside = before == delimiter || before == terminator;
        openedAt = base + at;
      }
    }
    lastUnit = to - from < width ? lastUnit : units.at(bytes, to - width);
    return NO_END;
  }
}
