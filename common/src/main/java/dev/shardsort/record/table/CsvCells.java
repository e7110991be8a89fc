package dev.shardsort.record.table;

import static java.util.Objects.requireNonNull;

import dev.shardsort.options.Dialect;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.RowFormat;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.ByteSearch;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.text.DoubleByteEncodings;
import org.jspecify.annotations.Nullable;

/** The cells of CSV and TSV. A quote that does not start its cell is data. */
final class CsvCells extends NumberedCells {
  private static final byte BACKSLASH = '\\';

  private final byte delimiter;
  private final byte terminator;
  private final boolean quoted;
  private final int width;
  private final byte suspect;
  private final @Nullable CsvIndex index;
  private boolean isIndexed;
  private boolean afterBackslash;

  CsvCells(Dialect dialect, boolean suspectsEscapes) {
    this.delimiter = (byte) dialect.cells().delimiter();
    this.terminator = (byte) dialect.terminator();
    this.quoted = dialect.cells().quoted();
    this.width = dialect.cells().width();
    this.suspect = suspectsEscapes ? BACKSLASH : terminator;
    boolean signsAreAscii =
        dialect.units() == CodeUnits.BYTES
            && (delimiter | terminator) >= 0
            && !DoubleByteEncodings.overlapsAscii(dialect.encoding());
    this.index =
        signsAreAscii && !dialect.groupsLines()
            ? new CsvIndex(delimiter, terminator, quoted ? QUOTE : terminator, suspect)
            : null;
  }

  @Override
  public int frame(byte[] bytes, int from, int to, int[] bounds) {
    return index == null ? 0 : index.scan(bytes, from, to, bounds);
  }

  @Override
  public boolean isKnownAscii() {
    return isIndexed && requireNonNull(index).isAscii();
  }

  /**
   * Refuses a row with a quote that was never closed. Such a quote runs on to the next row's first
   * quote, which shows as a cell of several lines with text after its closing quote.
   */
  @Override
  public @Nullable Anomaly check(byte[] row, int from, int to) {
    isIndexed = index != null && index.seek(row, from);
    if (!afterBackslash
        && (isIndexed
            || CodeUnits.BYTES.find(row, from, to, (char) terminator, (char) suspect) == to)) {
      return null;
    }
    int broken = quoted ? firstLooseCell(row, from, to, /* onlyMultiLine= */ true) : to;
    if (broken < to) {
      throw new BadRecordException(broken, RowFormat.OPEN_QUOTE);
    }
    if (quoted && delimiter == '\t' && joinsRows(row, from, to)) {
      return Anomaly.JOINED_ROWS;
    }
    return suspect == BACKSLASH && looksEscaped(row, from, to) ? Anomaly.POSSIBLE_ESCAPE : null;
  }

  @Override
  public boolean isWellQuoted(byte[] row, int from, int to) {
    return firstLooseCell(row, from, to, /* onlyMultiLine= */ false) == to;
  }

  @Override
  Finder finder(int wanted) {
    return (row, from, to, cell) -> {
      if (isIndexed) {
        readIndexed(requireNonNull(index), row, to, wanted, cell);
        return;
      }
      int start = from;
      for (int passed = 0; passed < wanted && start <= to; passed++) {
        start = endOfCell(row, start, to) + 1;
      }
      if (start > to) {
        cell.setAbsent();
      } else {
        read(row, start, to, cell);
      }
    };
  }

  @Override
  int read(byte[] row, int from, int to, int start, int index, Cell cell) {
    return read(row, start, to, cell) + 1;
  }

  private void readIndexed(CsvIndex cells, byte[] row, int to, int wanted, Cell cell) {
    if (wanted >= cells.cellCount()) {
      cell.setAbsent();
    } else if (row[cells.cellStart(wanted)] == QUOTE) {
      read(row, cells.cellStart(wanted), to, cell);
    } else {
      cell.set(row, cells.cellStart(wanted), Math.min(to, cells.cellEnd(wanted)));
    }
  }

  /**
   * Whether the row seems to use backslash escapes. Paths end in backslashes too, so the row must
   * also have the wrong number of cells, or a quote that ends no cell.
   */
  private boolean looksEscaped(byte[] row, int from, int to) {
    boolean continues = afterBackslash;
    boolean beforeSyntax = false;
    for (int at = from; (at = ByteSearch.indexOf(row, at, to, BACKSLASH)) < to; at += 2) {
      beforeSyntax |= at + 1 < to && (row[at + 1] == delimiter || (quoted && row[at + 1] == QUOTE));
    }
    int last = to > from && row[to - 1] == QUOTE ? to - 2 : to - 1;
    afterBackslash = last >= from && row[last] == BACKSLASH;
    return (continues && split(row, from, to).size() < width)
        || (beforeSyntax && (split(row, from, to).size() != width || !isWellQuoted(row, from, to)));
  }

  /** Whether the row is several lines, each of which has as many tabs as a row. */
  private boolean joinsRows(byte[] row, int from, int to) {
    int lines = 0;
    for (int start = from, end; start < to; start = end + 1, lines++) {
      end = ByteSearch.indexOf(row, start, to, terminator);
      if (CodeUnits.BYTES.count(row, start, end, '\t') != width - 1) {
        return false;
      }
    }
    return lines > 1 && width > 1;
  }

  private int firstLooseCell(byte[] row, int from, int to, boolean onlyMultiLine) {
    for (int start = from, end; start < to; start = end + 1) {
      end = endOfCell(row, start, to);
      if (isQuoted(row, start, to)) {
        int close = closingQuote(row, start, to);
        boolean loose = close == to || Ascii.skipBlanks(row, close + 1, end) < end;
        if (loose && (!onlyMultiLine || ByteSearch.indexOf(row, start, end, terminator) < end)) {
          return start;
        }
      }
    }
    return to;
  }

  /** Returns where the cell ends. */
  private int read(byte[] row, int start, int to, Cell cell) {
    int end = endOfCell(row, start, to);
    if (!isQuoted(row, start, to)) {
      cell.set(row, start, end);
    } else if (ByteSearch.indexOf(row, start + 1, end, QUOTE) == end - 1) {
      cell.set(row, start + 1, end - 1);
    } else {
      int close = closingQuote(row, start, to);
      KeyBuffer copy = cell.startCopy();
      for (int at = start + 1; at < close; at += row[at] == QUOTE ? 2 : 1) {
        copy.put(row[at]);
      }
      copy.put(row, Math.min(close + 1, end), end);
      cell.endCopy();
    }
    return end;
  }

  private int endOfCell(byte[] row, int start, int to) {
    return ByteSearch.indexOf(
        row, isQuoted(row, start, to) ? closingQuote(row, start, to) : start, to, delimiter);
  }

  private boolean isQuoted(byte[] row, int start, int to) {
    return quoted && start < to && row[start] == QUOTE;
  }

  private static int closingQuote(byte[] row, int start, int to) {
    int at = ByteSearch.indexOf(row, start + 1, to, QUOTE);
    while (at + 1 < to && row[at + 1] == QUOTE) {
      at = ByteSearch.indexOf(row, at + 2, to, QUOTE);
    }
    return at;
  }
}
