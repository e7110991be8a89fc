package dev.shardsort.input.detect;

import dev.shardsort.options.ColumnSpec;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.SortOptions;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file's first rows and its header, under one dialect.
 *
 * @param rows from the end of the comments on
 * @param width the number of cells in a usual row below the header
 */
record Layout(FileStart start, FirstRows rows, Header header, int width) {
  /** Dialects and headers are judged by this many rows. */
  static final int JUDGED_ROWS = 200;

  /** {@code model} is the header of the job's first file, when this is a later one. */
  static Layout of(
      FileStart start, Dialect dialect, @Nullable Header model, SortOptions options, int maxRows) {
    CommentLines comments = start.comments();
    FirstRows rows = new FirstRows(start.text(), dialect, comments.end(), maxRows);
    if (!comments.doubtful().isEmpty()
        && dialect.hasCells()
        && areRows(comments.doubtful(), rows)) {
      rows = new FirstRows(start.text(), dialect, comments.sureEnd(), maxRows);
    }
    Header header = new HeaderDetector(rows, start, model, options).detect();
    int width =
        dialect.hasCells() ? FirstRows.usualWidth(rows.filledRows(header.rows(), JUDGED_ROWS)) : 0;
    return new Layout(start, rows, header, width > 0 ? width : header.names().size());
  }

  Dialect dialect() {
    return rows.dialect();
  }

  /** The cells of the rows below the header by which the table is judged. */
  List<List<String>> judgedRows() {
    return rows.filledRows(header.rows(), JUDGED_ROWS);
  }

  /** The size of all that stays on top. */
  int preambleBytes() {
    return Math.min(start.text().bytes().length, rows.start(header.rows()));
  }

  /** Whether all that stands on top of it is the same as on top of another file. */
  boolean hasTopOf(Layout other) {
    return Arrays.equals(rows.before(header.rows()), other.rows.before(other.header.rows()));
  }

  /** The highest number that a column can be given by. */
  int columns() {
    int most = header.names().size();
    for (List<String> cells : judgedRows()) {
      most = Math.max(most, cells.size());
    }
    return most;
  }

  boolean hasColumn(String column) {
    int number = ColumnSpec.numberOf(column);
    return header.has(column) || (number > 0 && number <= columns());
  }

  /** Whether more than a few wide rows have a column. */
  boolean usuallyHasColumn(String column) {
    int number = ColumnSpec.numberOf(column);
    return header.has(column) || (number > 0 && number <= Math.max(width, header.names().size()));
  }

  /**
   * Lines that start with a bare # are rows if they are as wide as the rows below, or if none is
   * below.
   */
  private static boolean areRows(List<String> doubtful, FirstRows below) {
    int width = FirstRows.usualWidth(below.filledRows(0, JUDGED_ROWS));
    for (String line : doubtful) {
      if (width > 0
          && (below.cellsOf(line).size() != width
              || (width == 1 && line.contains(" ") && doubtful.size() > 1))) {
        return false;
      }
    }
    return true;
  }
}
