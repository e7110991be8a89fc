package dev.shardsort.input.detect;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Finds columns that are aligned with spaces, as commands such as df and docker ps print them. */
final class ColumnAlignment {
  private ColumnAlignment() {}

  /**
   * Where each column but the first starts; nothing if the lines are not aligned. The first line is
   * taken for the header.
   */
  static List<Integer> starts(FirstRows rows) {
    BitSet header = new BitSet();
    BitSet body = new BitSet();
    boolean padded = false;
    for (int i = 0; i < rows.count(); i++) {
      String line = rows.text(i);
      if (line.contains("\t")) {
        return List.of();
      }
      padded |= line.strip().contains("  ");
      mark(line, header.isEmpty() ? header : body);
    }
    BitSet used = (BitSet) body.clone();
    used.or(header);
    List<Integer> starts = new ArrayList<>();
    int previousEnd = used.nextClearBit(Math.max(0, used.nextSetBit(0)));
    for (int from = used.nextSetBit(previousEnd);
        from >= 0 && padded;
        from = used.nextSetBit(previousEnd)) {
      int to = used.nextClearBit(from);
      // A stretch with no name is a cell's next word, and one with no cells is a name's.
      if (!header.get(from, to).isEmpty()
          && (from - previousEnd > 1 || !body.get(from, to).isEmpty())) {
        starts.add((previousEnd + from + 1) / 2);
      }
      previousEnd = to;
    }
    return joinsNames(header, starts) ? List.of() : starts;
  }

  private static void mark(String line, BitSet used) {
    int column = 0;
    for (int at = 0; at < line.length(); at += Character.charCount(line.codePointAt(at))) {
      if (line.charAt(at) != ' ') {
        used.set(column);
      }
      column++;
    }
  }

  /**
   * Two names more than a space apart are of two columns, whose cells then do not keep to their
   * widths.
   */
  private static boolean joinsNames(BitSet header, List<Integer> starts) {
    for (int end = header.nextClearBit(Math.max(0, header.nextSetBit(0))), next;
        (next = header.nextSetBit(end)) >= 0;
        end = header.nextClearBit(next)) {
      int gapFrom = end;
      int gapTo = next;
      if (gapTo - gapFrom > 1
          && starts.stream().noneMatch(start -> start >= gapFrom && start <= gapTo)) {
        return true;
      }
    }
    return false;
  }
}
