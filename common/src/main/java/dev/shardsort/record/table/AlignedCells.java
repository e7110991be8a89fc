package dev.shardsort.record.table;

import dev.shardsort.options.CellSyntax;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.support.bytes.Ascii;
import org.jspecify.annotations.Nullable;

/**
 * Cells that start at fixed columns, as commands print them. A word that lies across two cells
 * belongs to the one that has most of it.
 */
final class AlignedCells extends NumberedCells {
  private final int[] starts;

  AlignedCells(CellSyntax syntax) {
    this.starts = syntax.starts().stream().mapToInt(Integer::intValue).toArray();
  }

  @Override
  public @Nullable Anomaly check(byte[] row, int from, int to) {
    for (int i = 0, at = from; i < starts.length; i++) {
      at = advance(row, at, to, starts[i] - (i == 0 ? 0 : starts[i - 1]));
      if (isInsideWord(row, from, to, at)) {
        return Anomaly.MISALIGNED;
      }
    }
    return null;
  }

  @Override
  int read(byte[] row, int from, int to, int start, int index, Cell cell) {
    int end =
        index < starts.length
            ? Math.max(start, betweenWords(row, from, to, advance(row, from, to, starts[index])))
            : to;
    int first = Ascii.skipBlanks(row, start, end);
    cell.set(row, first, Ascii.trimBlanks(row, first, end));
    return end < to ? end : to + 1;
  }

  private static int betweenWords(byte[] row, int from, int to, int at) {
    int before = at;
    int after = at;
    while (isInsideWord(row, from, to, before)) {
      before--;
    }
    while (isInsideWord(row, from, to, after)) {
      after++;
    }
    return at - before >= after - at ? after : before;
  }

  private static boolean isInsideWord(byte[] row, int from, int to, int at) {
    return at > from && at < to && !Ascii.isBlank(row[at - 1]) && !Ascii.isBlank(row[at]);
  }

  private static int advance(byte[] row, int from, int to, int characters) {
    int at = from;
    for (int passed = 0; passed < characters && at < to; passed++) {
      do {
        at++;
      } while (at < to && (row[at] & 0xc0) == 0x80);
    }
    return at;
  }
}
