package dev.shardsort.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.format.Dialect;
import dev.shardsort.format.RecordFormat;
import dev.shardsort.format.Rows;
import dev.shardsort.table.CsvCells;
import dev.shardsort.table.Utf8Row;
import java.util.Arrays;
import java.util.List;

/** The first rows of a file, as one dialect reads them. */
final class Head {
  private final Peeked file;
  private final Dialect dialect;
  private final byte[] bytes;
  private final int[] bounds;
  private final int count;
  private final Utf8Row row;

  /** Up to {@code maxRows} whole rows, from byte {@code start} on. */
  Head(Peeked file, Dialect dialect, int start, int maxRows) {
    this.file = file;
    this.dialect = dialect;
    this.row = new Utf8Row(dialect);
    Rows format = new Rows(dialect);
    byte[] head = file.head();
    // Of a longer file the last bytes seen serve as padding, which saves a copy.
    bytes = file.isWhole() ? completed(format, start) : head;
    bounds = new int[Math.min(maxRows, head.length) + 1];
    count =
        format.frame(bytes, start, Math.max(start, bytes.length - RecordFormat.PADDING), bounds);
  }

  int count() {
    return count;
  }

  /** Whether the file's end was seen, though an open quote may keep rows from reaching it. */
  boolean reachesEnd() {
    return file.isWhole();
  }

  /** Whether these are all of the file's rows. */
  boolean isWholeFile() {
    return file.isWhole() && bounds[count] == bytes.length - RecordFormat.PADDING;
  }

  /** Where a row starts in the file. */
  int start(int index) {
    return bounds[index];
  }

  /** The file up to the start of a row, with a line end if it lacked one. */
  byte[] before(int index) {
    return Arrays.copyOf(bytes, bounds[index]);
  }

  /** A row as UTF-8; valid until the next call. */
  Utf8Row row(int index) {
    row.load(bytes, bounds[index], bounds[index + 1]);
    return row;
  }

  String text(int index) {
    Utf8Row loaded = row(index);
    return new String(loaded.bytes(), loaded.from(), loaded.to() - loaded.from(), UTF_8);
  }

  List<String> cells(int index) {
    Utf8Row loaded = row(index);
    return new CsvCells(dialect).split(loaded.bytes(), loaded.from(), loaded.to());
  }

  boolean isEmptyLine(int index) {
    return text(index).isBlank();
  }

  /** An error about a row, or with {@link #count} about what follows the rows. */
  SortException problem(int index, String problem) {
    long line = 1L + new Rows(dialect).countLines(bytes, 0, bounds[index]);
    return new SortException(
        SortException.Kind.INPUT, file.name() + ", line " + line + ": " + problem);
  }

  /** The whole file, padded, with a line end if it lacks its last. */
  private byte[] completed(Rows format, int start) {
    byte[] head = file.head();
    byte[] tail =
        Arrays.copyOfRange(head, Math.max(start, head.length - RecordFormat.PADDING), head.length);
    byte[] missing = format.completion(file.name(), head.length - start, tail);
    byte[] whole = Arrays.copyOf(head, head.length + missing.length + RecordFormat.PADDING);
    System.arraycopy(missing, 0, whole, head.length, missing.length);
    return whole;
  }
}
