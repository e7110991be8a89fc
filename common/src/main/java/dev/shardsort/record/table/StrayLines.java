package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.options.Dialect;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.key.Anomaly;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Notices the lines among a table's rows that belong on top of it: its header, comments and the
 * titles of sections.
 */
final class StrayLines {
  private static final byte[] BYTE_ORDER_MARK = "\ufeff".getBytes(UTF_8);

  private static final byte[] TRACK = "track ".getBytes(UTF_8);
  private static final byte[] FORGET = "###".getBytes(UTF_8);

  private final byte[] header;
  private final List<byte[]> commentMarks = new ArrayList<>();
  private final boolean detectsComments;
  private final @Nullable NumberedCells cells;
  private final boolean isGff;
  private final int width;

  /** By a row's first byte: whether it needs a look. */
  private final boolean[] suspect = new boolean[256];

  StrayLines(Dialect dialect, String header, SortOptions options) {
    this.header = header.getBytes(UTF_8);
    this.cells =
        dialect.hasCells() ? NumberedCells.of(dialect, /* suspectsEscapes= */ false) : null;
    this.width = dialect.cells().width();
    this.detectsComments = !options.has(Settings.COMMENT) && width > 1 && !dialect.groupsLines();
    for (String mark : options.all(Settings.COMMENT)) {
      if (!mark.isEmpty()) {
        commentMarks.add(mark.getBytes(UTF_8));
        suspect[mark.getBytes(UTF_8)[0] & 0xff] = true;
      }
    }
    if (this.header.length > 0) {
      suspect[this.header[0] & 0xff] = true;
      suspect[BYTE_ORDER_MARK[0] & 0xff] = true;
    }
    suspect['#'] |= detectsComments;
    suspect['['] |= detectsComments;
    suspect['t'] |= detectsComments && dialect.cells().delimiter() == '\t';
    this.isGff = dialect.framing().endsInFasta();
  }

  /** Null for a row like any other. */
  @Nullable Anomaly check(byte[] row, int from, int to) {
    return suspect[row[from] & 0xff] ? look(row, from, to) : null;
  }

  private @Nullable Anomaly look(byte[] row, int from, int to) {
    int start = startsWith(row, from, to, BYTE_ORDER_MARK) ? from + BYTE_ORDER_MARK.length : from;
    if (header.length > 0 && Arrays.equals(row, start, to, header, 0, header.length)) {
      return Anomaly.REPEATED_HEADER;
    }
    for (byte[] mark : commentMarks) {
      if (startsWith(row, from, to, mark)) {
        return Anomaly.COMMENT;
      }
    }
    boolean marked =
        row[from] == '#'
            || (row[from] == '[' && row[to - 1] == ']')
            || startsWith(row, from, to, TRACK);
    // In GFF3 this line only tells readers that they may forget the features so far.
    marked &= !(isGff && Arrays.equals(row, from, to, FORGET, 0, FORGET.length));
    if (!detectsComments || !marked || cells == null) {
      return null;
    }
    int found = cells.split(row, from, to).size();
    return (row[from] == '#' ? found != width : found == 1) ? Anomaly.COMMENT : null;
  }

  private static boolean startsWith(byte[] row, int from, int to, byte[] start) {
    return Arrays.equals(row, from, Math.min(to, from + start.length), start, 0, start.length);
  }
}
