package dev.shardsort.input.detect;

import dev.shardsort.input.detect.ValueKinds.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What a table's rows are like, to tell whether a line above them could be one. */
final class RowShape {
  private static final int JUDGED_ROWS = 30;

  private final int width;
  private final List<List<String>> rows;
  private final ValueKinds kinds = new ValueKinds();
  private final Map<Integer, Kind> kindByColumn = new HashMap<>();

  /** Judges by the first rows of a file, and of the job's first file. */
  RowShape(Layout file, Layout first) {
    this.width = file.width();
    this.rows = new ArrayList<>(file.rows().filledRows(file.header().rows(), JUDGED_ROWS));
    rows.addAll(first.rows().filledRows(first.header().rows(), JUDGED_ROWS));
  }

  /** False only if the cells are too few or too many, and do not hold what their columns do. */
  boolean mayBeRow(List<String> cells) {
    if (HeaderDetector.filled(cells) <= 1) {
      boolean hasItsWidth =
          cells.size() > 1 || width <= 1 || rows.stream().anyMatch(row -> row.size() == 1);
      return !hasMisfit(cells) && (hasItsWidth || hasValue(cells));
    }
    return cells.size() == width || hasValue(cells) || !hasMisfit(cells);
  }

  /** Whether the cells are as many as in a usual row, and have values where the rows have. */
  boolean isLikeRow(List<String> cells) {
    return hasUsualWidth(cells) && hasValue(cells) && !hasMisfit(cells);
  }

  /**
   * Whether the cells are as many as in a usual row, several are filled, and none holds text where
   * the rows have values.
   */
  boolean mayBeFullRow(List<String> cells) {
    return hasUsualWidth(cells)
        && (width == 1 || HeaderDetector.filled(cells) > 1)
        && !hasMisfit(cells);
  }

  boolean hasUsualWidth(List<String> cells) {
    return cells.size() == width;
  }

  private boolean hasValue(List<String> cells) {
    return valueColumns(cells).anyMatch(i -> kinds.fits(cells.get(i), kind(i)));
  }

  private boolean hasMisfit(List<String> cells) {
    return valueColumns(cells).anyMatch(i -> !kinds.fits(cells.get(i), kind(i)));
  }

  /** The columns of numbers, dates and the like in which these cells are not missing. */
  private IntStream valueColumns(List<String> cells) {
    return IntStream.range(0, Math.min(width, cells.size()))
        .filter(i -> kind(i).isValue() && !kinds.fits(cells.get(i), Kind.MISSING));
  }

  private Kind kind(int column) {
    return kindByColumn.computeIfAbsent(column, absent -> kinds.ofColumn(rows, column));
  }
}
