package dev.shardsort.record.table;

import dev.shardsort.options.Dialect;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.RowFormat;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.ByteSearch;
import java.util.ArrayList;
import java.util.List;

/** The cells of CSV and TSV. A quote that does not start its cell is data. */
public final class CsvCells implements RowCells {
  private static final byte QUOTE = '"';

  private final byte delimiter;
  private final byte terminator;
  private final boolean quoted;

  public CsvCells(Dialect dialect) {
    this.delimiter = (byte) dialect.delimiter();
    this.terminator = (byte) dialect.terminator();
    this.quoted = dialect.quoted();
  }

  /**
   * A quote that was never closed seems to end at the next row's first quote. That shows as a cell
   * of several lines with text after its closing quote, and must not pass for one record.
   */
  @Override
  public void check(byte[] row, int from, int to) {
    if (quoted && ByteSearch.indexOf(row, from, to, terminator) < to) {
      int broken = firstLooseCell(row, from, to, /* onlyMultiLine= */ true);
      if (broken < to) {
        throw new BadRecordException(broken, RowFormat.OPEN_QUOTE);
      }
    }
  }

  /** Whether every cell that starts with a quote also ends with one. */
  public boolean isWellQuoted(byte[] row, int from, int to) {
    return firstLooseCell(row, from, to, /* onlyMultiLine= */ false) == to;
  }

  @Override
  public Finder finder(String place) {
    int index = Integer.parseInt(place);
    return (row, from, to, cell) -> {
      int start = from;
      for (int passed = 0; passed < index && start <= to; passed++) {
        start = endOfCell(row, start, to) + 1;
      }
      read(row, Math.min(start, to), to, cell);
    };
  }

  /** All cells of a row. */
  public List<String> split(byte[] row, int from, int to) {
    List<String> cells = new ArrayList<>();
    Cell cell = new Cell();
    for (int start = from; start <= to; start = endOfCell(row, start, to) + 1) {
      read(row, start, to, cell);
      cells.add(cell.toString());
    }
    return cells;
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

  private void read(byte[] row, int start, int to, Cell cell) {
    int end = endOfCell(row, start, to);
    if (!isQuoted(row, start, to)) {
      cell.set(row, start, end, false);
    } else if (ByteSearch.indexOf(row, start + 1, end, QUOTE) == end - 1) {
      cell.set(row, start + 1, end - 1, false);
    } else {
      int close = closingQuote(row, start, to);
      KeyBuffer copy = cell.startCopy();
      for (int at = start + 1; at < close; at += row[at] == QUOTE ? 2 : 1) {
        copy.put(row[at]);
      }
      copy.put(row, Math.min(close + 1, end), end);
      cell.endCopy();
    }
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
