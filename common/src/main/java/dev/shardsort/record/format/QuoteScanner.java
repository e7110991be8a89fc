package dev.shardsort.record.format;

import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.Dialect;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.text.DoubleByteEncodings;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows whether text is inside a quoted cell, hopping from quote to quote. A quote opens a cell
 * only at the cell's start, so a stray one is data. It can be fed a file in chunks.
 */
public final class QuoteScanner {
  /** What {@link #scan} returns when no record ends in the range. */
  public static final int NO_END = -1;

  private final CodeUnits units;
  private final char delimiter;
  private final char terminator;
  private final char quote;
  private final char escape;
  private final boolean spaced;
  private final @Nullable String doubleByteEncoding;
  private final int[] separator;

  /** The units since the last separator; only as many are kept as that has. */
  private final int[] recent;

  private @Nullable IntConsumer onSeparator;
  private boolean afterFirstByte;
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
  public QuoteScanner(Dialect dialect, boolean inside) {
    this.units = dialect.units();
    this.delimiter = dialect.cells().delimiter();
    this.escape = dialect.cells().escape();
    this.spaced = dialect.cells().spacing() == CellSyntax.Spacing.AFTER_DELIMITER;
    this.terminator = dialect.terminator();
    this.quote = dialect.cells().quotesLineEnds() ? '"' : terminator;
    this.inside = inside;
    this.lastUnit = terminator;
    this.doubleByteEncoding =
        DoubleByteEncodings.overlapsAscii(dialect.encoding())
                && (delimiter >= '@' || dialect.cells().escapes())
            ? dialect.encoding()
            : null;
    byte[] encoded = dialect.separatorBytes();
    this.separator = new int[encoded.length / units.width()];
    this.recent = new int[separator.length];
    for (int i = 0; i < separator.length; i++) {
      separator[i] = units.at(encoded, i * units.width());
    }
    Arrays.fill(recent, -1);
  }

  /** From now on, tells the index just after each separator between cells. */
  public void reportSeparators(IntConsumer listener) {
    onSeparator = listener;
  }

  /** Whether a record cannot end here, even if a line has. */
  public boolean isInside() {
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
  public int scan(byte[] bytes, int from, int to, long base, boolean stopsAtEnd) {
    if (escape != CellSyntax.NO_ESCAPE
        || spaced
        || delimiter > Byte.MAX_VALUE
        || doubleByteEncoding != null
        || onSeparator != null) {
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
      boolean isSecondByte = afterFirstByte && unit >= '@';
      afterFirstByte =
          !isSecondByte
              && doubleByteEncoding != null
              && DoubleByteEncodings.isFirstOfTwo(doubleByteEncoding, unit);
      boolean endsSeparator = endsSeparator(inside || escaping ? -1 : unit, isSecondByte);
      afterEscapedLineEnd = escaping && unit == terminator;
      if (endsSeparator) {
        unit = delimiter;
        if (onSeparator != null) {
          onSeparator.accept(at + width);
        }
      } else if (isSecondByte) {
        unit = 0;
      } else if (escaping) {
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

  /** Takes the next unit, or -1 for one that is data. */
  private boolean endsSeparator(int unit, boolean isSecondByte) {
    int last = recent.length - 1;
    if (last == 0) {
      return unit == separator[0] && !isSecondByte;
    }
    System.arraycopy(recent, 1, recent, 0, last);
    // A second byte can match only where the separator has the first byte before it.
    recent[last] = isSecondByte && !isInSeparator(recent[last - 1]) ? -1 : unit;
    boolean ends = Arrays.equals(recent, separator);
    if (ends) {
      Arrays.fill(recent, -1);
    }
    return ends;
  }

  private boolean isInSeparator(int firstByte) {
    return Arrays.stream(separator).anyMatch(unit -> unit == firstByte);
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
