package dev.shardsort.input.detect;

import dev.shardsort.memory.MemoryPool;
import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.Dialect;
import dev.shardsort.record.RecordLimits;
import dev.shardsort.record.format.QuoteScanner;
import dev.shardsort.record.format.RowFormat;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.BulkInputStream;
import dev.shardsort.support.bytes.CodeUnits;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * A table whose cells have been moved to other columns. Each cell keeps its bytes, and each row its
 * line end.
 */
final class RearrangedRows extends BulkInputStream {
  private static final int READ_BYTES = 1 << 16;

  private final InputStream in;
  private final Dialect dialect;
  private final RowFormat format;
  private final byte[] separator;
  private final List<byte[]> header;
  private final List<Integer> targets;
  private final long maxRowBytes;
  private final MemoryPool.Reservation memory;
  private final KeyBuffer unframed = new KeyBuffer();
  private final KeyBuffer out = new KeyBuffer();
  private final int[] bounds = new int[2];
  private int next;
  private boolean headerWritten;
  private boolean ended;

  /**
   * @param namesFrom where the row of names starts, which {@code header} replaces
   * @param targets the new column of each old one
   */
  RearrangedRows(
      InputStream in,
      Dialect dialect,
      int namesFrom,
      List<byte[]> header,
      List<Integer> targets,
      MemoryPool pool,
      long maxRowBytes)
      throws IOException {
    this.in = in;
    this.dialect = dialect;
    this.format = new RowFormat(dialect);
    this.separator =
        (dialect.cells().separator() + (isSpaced(dialect) ? " " : "")).getBytes(dialect.charset());
    this.header = header;
    this.targets = targets;
    this.maxRowBytes = maxRowBytes;
    this.memory = pool.reserve("open inputs", MemoryPool.Region.GENERAL);
    out.write(in.readNBytes(namesFrom));
  }

  /** The cells of a row as they are written, with their quotes. The row may lack its line end. */
  static List<byte[]> cells(Dialect dialect, byte[] row, int from, int to) {
    List<byte[]> cells = new ArrayList<>();
    int[] start = {from};
    int separatorBytes = dialect.separatorBytes().length;
    int end = endOfCells(dialect, row, from, to);
    QuoteScanner scanner = new QuoteScanner(dialect, false);
    scanner.reportSeparators(
        after -> {
          cells.add(Arrays.copyOfRange(row, start[0], after - separatorBytes));
          start[0] =
              after
                  + (isSpaced(dialect) && after < end && dialect.units().at(row, after) == ' '
                      ? dialect.units().width()
                      : 0);
        });
    scanner.scan(row, from, end, 0, /* stopsAtEnd= */ false);
    cells.add(Arrays.copyOfRange(row, start[0], end));
    return cells;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    while (next == out.length() && !ended) {
      fill();
    }
    int count = Math.min(length, out.length() - next);
    System.arraycopy(out.bytes(), next, target, offset, count);
    next += count;
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public void close() throws IOException {
    memory.close();
    in.close();
  }

  private void fill() throws IOException {
    if (unframed.length() > maxRowBytes) {
      throw new IOException(RecordLimits.tooLarge(maxRowBytes, format));
    }
    // A long row is scanned anew after each read, so the reads grow with it.
    byte[] more = in.readNBytes(Math.max(READ_BYTES, unframed.length() / 4));
    ended = more.length == 0;
    unframed.put(more, 0, more.length);
    out.truncate(0);
    next = 0;
    int from = 0;
    for (; format.frame(unframed.bytes(), from, unframed.length(), bounds) > 0; from = bounds[1]) {
      putRow(from, bounds[1]);
    }
    int to = unframed.length();
    if (ended && from < to) {
      putRow(from, to);
    }
    unframed.truncate(0);
    unframed.put(unframed.bytes(), from, to);
    memory.grow((long) unframed.bytes().length + out.bytes().length - memory.bytes());
  }

  /** Cells beyond the file's own header follow all columns. */
  private void putRow(int from, int to) {
    byte[] row = unframed.bytes();
    int end = endOfCells(dialect, row, from, to);
    if (end > from || targets.size() == 1) {
      List<byte[]> moved =
          new ArrayList<>(headerWritten ? Collections.nCopies(header.size(), new byte[0]) : header);
      List<byte[]> cells = headerWritten ? cells(dialect, row, from, to) : List.of();
      for (int i = 0; i < cells.size(); i++) {
        if (i < targets.size()) {
          moved.set(targets.get(i), cells.get(i));
        } else {
          moved.add(cells.get(i));
        }
      }
      for (int i = 0; i < moved.size(); i++) {
        out.put(separator, 0, i == 0 ? 0 : separator.length);
        out.write(moved.get(i));
      }
      headerWritten = true;
    }
    out.put(row, end, to);
  }

  private static int endOfCells(Dialect dialect, byte[] row, int from, int to) {
    CodeUnits units = dialect.units();
    int end = to;
    end -=
        end - from >= units.width() && units.at(row, end - units.width()) == dialect.terminator()
            ? units.width()
            : 0;
    while (end - from >= units.width() && units.at(row, end - units.width()) == '\r') {
      end -= units.width();
    }
    return end;
  }

  private static boolean isSpaced(Dialect dialect) {
    return dialect.cells().spacing() == CellSyntax.Spacing.AFTER_DELIMITER;
  }
}
