package dev.shardsort.record.format;

import dev.shardsort.options.CellSyntax;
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
  private final char escape;
  private final boolean spaced;
  private boolean inside;
  private long openedAt;
  private long closedAt = Long.MIN_VALUE;
  private int lastUnit;
  private boolean escaping;
  private boolean afterEscapedLineEnd;

  /**
   * A scanner that stands just after a line end: at a record's start, or else {@code inside}
   * quotes.
   */
  QuoteScanner(Dialect dialect, boolean inside) {
    this.units = dialect.units();
    this.delimiter = dialect.cells().delimiter();
    this.escape = dialect.cells().escape();
    this.spaced = dialect.cells().spacing() == CellSyntax.Spacing.AFTER_DELIMITER;
    this.terminator = dialect.terminator();
    this.quote = dialect.cells().quotesLineEnds() ? '"' : terminator;
    this.inside = inside;
    this.lastUnit = terminator;
  }

  /** Whether a record cannot end here, even if a line has. */
  boolean isInside() {
    return inside || afterEscapedLineEnd;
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
    if (escape != CellSyntax.NO_ESCAPE || spaced) {
      return scanEveryUnit(bytes, from, to, base, stopsAtEnd);
    }
    int width = units.width();
    for (int at = from;
        (at = units.find(bytes, at, to, quote, inside || !stopsAtEnd ? quote : terminator)) < to;
        at += width) {
      if (units.at(bytes, at) == terminator) {
        lastUnit = terminator;
        return at + width;
      }
      passQuote(base + at, at == from ? lastUnit : units.at(bytes, at - width));
    }
    lastUnit = to - from < width ? lastUnit : units.at(bytes, to - width);
    return NO_END;
  }

  /** Scans dialects in which a quote's meaning may depend on any number of units before it. */
  private int scanEveryUnit(byte[] bytes, int from, int to, long base, boolean stopsAtEnd) {
    int width = units.width();
    for (int at = from; at + width <= to; at += width) {
      int unit = units.at(bytes, at);
      afterEscapedLineEnd = escaping && unit == terminator;
      if (escaping) {
        escaping = unit == '\r' && terminator == '\n' && lastUnit == escape;
        openedAt = inside ? openedAt : base + at;
        unit = 0;
      } else if (unit == escape && escape != CellSyntax.NO_ESCAPE) {
        escaping = true;
      } else if (unit == terminator && !inside && stopsAtEnd) {
        lastUnit = terminator;
        return at + width;
      } else if (unit == quote && quote != terminator) {
        passQuote(base + at, lastUnit);
      }
      lastUnit = spaced && unit == ' ' && lastUnit == delimiter ? lastUnit : unit;
    }
    return NO_END;
  }

  private void passQuote(long position, int before) {
    if (inside) {
      inside = false;
      closedAt = position;
    } else if (closedAt == position - units.width()) {
      inside = true;
    } else {
      inside = before == delimiter || before == terminator;
      openedAt = position;
    }
  }
}
