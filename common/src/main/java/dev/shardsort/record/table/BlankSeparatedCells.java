package dev.shardsort.record.table;

import dev.shardsort.options.CellSyntax;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.ByteSearch;
import org.jspecify.annotations.Nullable;

/**
 * Cells between runs of spaces and tabs. A quoted cell may hold blanks, and so may the last, as a
 * command line does.
 */
final class BlankSeparatedCells extends NumberedCells {
  private final CellSyntax syntax;

  BlankSeparatedCells(CellSyntax syntax) {
    this.syntax = syntax;
  }

  @Override
  public @Nullable Anomaly check(byte[] row, int from, int to) {
    return null;
  }

  @Override
  int read(byte[] row, int from, int to, int start, int index, Cell cell) {
    int first = Ascii.skipBlanks(row, start, to);
    int close =
        syntax.quoted() && first < to && row[first] == QUOTE ? closingQuote(row, first, to) : to;
    int end = close < to ? close + 1 : first;
    while (end < to && !Ascii.isBlank(row[end])) {
      end++;
    }
    int next = Ascii.skipBlanks(row, end, to);
    if (index == syntax.width() - 1 && next < to) {
      cell.set(row, first, Ascii.trimBlanks(row, first, to));
      return to + 1;
    }
    cell.set(row, close < to ? first + 1 : first, close < to ? close : end);
    return next < to ? next : to + 1;
  }

  /** Finds the first quote with a blank or the line's end after it, and no backslash before. */
  private static int closingQuote(byte[] row, int open, int to) {
    int at = open;
    do {
      at = ByteSearch.indexOf(row, at + 1, to, QUOTE);
    } while (at + 1 < to && (!Ascii.isBlank(row[at + 1]) || row[at - 1] == '\\'));
    return at;
  }
}
