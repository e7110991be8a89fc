package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.options.Dialect;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.format.RowFormat;
import dev.shardsort.record.table.NumberedCells;
import dev.shardsort.record.table.Utf8Row;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.CodeUnits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;

/** The first rows of a file, as one dialect reads them. */
final class FirstRows {
  private final TextSample text;
  private final Dialect dialect;
  private final byte[] bytes;
  private final int[] bounds;
  private final int count;
  private final Utf8Row row;
  private final NumberedCells splitter;
  private final Map<Integer, List<String>> cellsByRow = new HashMap<>();

  /** Up to {@code maxRows} whole rows, from byte {@code start} on. */
  FirstRows(TextSample sample, Dialect dialect, int start, int maxRows) {
    this.text = sample.withoutFooter(dialect, start);
    this.dialect = dialect;
    this.row = new Utf8Row(dialect);
    this.splitter = NumberedCells.of(dialect, /* suspectsEscapes= */ false);
    RecordFormat format = RecordFormat.of(dialect);
    // Of a longer file the last bytes seen serve as padding, which saves a copy.
    bytes = text.whole() ? completed(format, start) : text.bytes();
    bounds = new int[Math.min(maxRows, bytes.length - start) + 1];
    int end = Math.max(start, bytes.length - RecordFormat.PADDING);
    int framed =
        text.whole()
            ? format.frameToEnd(bytes, start, end, bounds)
            : format.frame(bytes, start, end, bounds);
    if (framed == 0 && !text.whole() && dialect.groupsLines() && bounds.length > 1) {
      // Of a record that is longer than the sample, only the first line is needed.
      bounds[++framed] = end;
    }
    count = framed;
  }

  String file() {
    return text.file();
  }

  Dialect dialect() {
    return dialect;
  }

  int count() {
    return count;
  }

  /** Whether the file's end was seen, though an open quote may keep rows from reaching it. */
  boolean reachesEnd() {
    return text.whole();
  }

  /** Whether these are all of the file's rows. */
  boolean isWholeFile() {
    return text.whole() && bounds[count] == bytes.length - RecordFormat.PADDING;
  }

  /** Whether the file ends inside a row. */
  boolean endsUnfinished() {
    return text.whole() && count < bounds.length - 1 && !isWholeFile();
  }

  /** Where a row starts in the file. */
  int start(int index) {
    return bounds[index];
  }

  /** The file up to the start of a row, with a line end if it lacked one. */
  byte[] before(int index) {
    return Arrays.copyOf(bytes, bounds[index]);
  }

  /** Gives each line before the rows, without its end, and its number from 1. */
  void forEachComment(ObjLongConsumer<String> action) {
    CodeUnits units = dialect.units();
    long number = 1;
    for (int from = 0, to; from < bounds[0]; from = to + units.width()) {
      to = units.find(bytes, from, bounds[0], dialect.terminator(), dialect.terminator());
      String line = new String(bytes, from, to - from, dialect.charset());
      action.accept(
          line.substring(
              line.startsWith("\ufeff") ? 1 : 0, line.length() - (line.endsWith("\r") ? 1 : 0)),
          number++);
    }
  }

  /** The line on which a row starts. */
  long line(int index) {
    return 1L + new RowFormat(dialect).countLines(bytes, 0, bounds[index]);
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
    List<String> cells = cellsByRow.get(index);
    if (cells == null) {
      Utf8Row loaded = row(index);
      cells = splitter.split(loaded.bytes(), loaded.from(), loaded.to());
      cellsByRow.put(index, cells);
    }
    return cells;
  }

  /** The cells of a line that is not among the rows. */
  List<String> cellsOf(String line) {
    byte[] encoded = line.getBytes(UTF_8);
    return splitter.split(
        Arrays.copyOf(encoded, encoded.length + RecordFormat.PADDING), 0, encoded.length);
  }

  /** The cells of up to {@code most} rows that are not empty, from a row on. */
  List<List<String>> filledRows(int from, int most) {
    List<List<String>> rows = new ArrayList<>();
    for (int i = from; i < count && rows.size() < most; i++) {
      if (cells(i).size() > 1 || !cells(i).get(0).isBlank()) {
        rows.add(cells(i));
      }
    }
    return rows;
  }

  boolean isWellQuoted(int index) {
    Utf8Row loaded = row(index);
    return splitter.isWellQuoted(loaded.bytes(), loaded.from(), loaded.to());
  }

  boolean isEmptyLine(int index) {
    Utf8Row loaded = row(index);
    return Ascii.skipBlanks(loaded.bytes(), loaded.from(), loaded.to()) == loaded.to();
  }

  /** The most common number of cells in some rows; of equally common ones, the largest. */
  static int usualWidth(List<List<String>> rows) {
    Map<Integer, Integer> counts = new HashMap<>();
    int usual = 0;
    for (List<String> cells : rows) {
      int count = counts.getOrDefault(cells.size(), 0) + 1;
      counts.put(cells.size(), count);
      int best = counts.getOrDefault(usual, 0);
      usual = count > best || (count == best && cells.size() > usual) ? cells.size() : usual;
    }
    return usual;
  }

  /** An error about a row, or with {@link #count} about what follows the rows. */
  SortException problem(int index, String problem) {

    return SortException.input(file() + ", line " + line(index) + ": " + problem);
  }

  /** The whole file, padded, with a line end if it lacks its last. */
  private byte[] completed(RecordFormat format, int start) {
    byte[] all = text.bytes();
    byte[] tail =
        Arrays.copyOfRange(all, Math.max(0, all.length - RecordFormat.PADDING), all.length);
    byte[] missing = format.missingEnding(file(), all.length - start, tail);
    byte[] whole = Arrays.copyOf(all, all.length + missing.length + RecordFormat.PADDING);
    System.arraycopy(missing, 0, whole, all.length, missing.length);
    return whole;
  }
}
