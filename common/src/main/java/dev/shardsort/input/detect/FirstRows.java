package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.options.Dialect;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.format.RowFormat;
import dev.shardsort.record.table.CsvCells;
import dev.shardsort.record.table.Utf8Row;
import java.util.Arrays;
import java.util.List;

/** The first rows of a file, as one dialect reads them. */
final class FirstRows {
  private final PeekedSource file;
  private final Dialect dialect;
  private final byte[] bytes;
  private final int[] bounds;
  private final int count;
  private final Utf8Row row;

  /** Up to {@code maxRows} whole rows, from byte {@code start} on. */
  FirstRows(PeekedSource file, Dialect dialect, int start, int maxRows) {
    this.file = file;
    this.dialect = dialect;
    this.row = new Utf8Row(dialect);
    RowFormat format = new RowFormat(dialect);
    byte[] prefix = file.prefix();
    // Of a longer file the last bytes seen serve as padding, which saves a copy.
    bytes = file.isWhole() ? completed(format, start) : prefix;
    bounds = new int[Math.min(maxRows, prefix.length) + 1];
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
    long line = 1L + new RowFormat(dialect).countLines(bytes, 0, bounds[index]);
    return new SortException(
        SortException.Kind.INPUT, file.name() + ", line " + line + ": " + problem);
  }

  /** The whole file, padded, with a line end if it lacks its last. */
  private byte[] completed(RowFormat format, int start) {
    byte[] prefix = file.prefix();
    byte[] tail =
        Arrays.copyOfRange(
            prefix, Math.max(start, prefix.length - RecordFormat.PADDING), prefix.length);
    byte[] missing = format.missingEnding(file.name(), prefix.length - start, tail);
    byte[] whole = Arrays.copyOf(prefix, prefix.length + missing.length + RecordFormat.PADDING);
    System.arraycopy(missing, 0, whole, prefix.length, missing.length);
    return whole;
  }
}
