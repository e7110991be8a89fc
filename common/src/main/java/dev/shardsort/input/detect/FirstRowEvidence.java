package dev.shardsort.input.detect;

import dev.shardsort.input.detect.ValueKinds.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Compares a row with the rows below it, to tell names from data. */
final class FirstRowEvidence {
  private static final int ROWS_BELOW = 30;

  /** More columns would cost time and add nothing. */
  private static final int MAX_COLUMNS = 100;

  private static final Pattern YEAR = Pattern.compile("\\s*(1[89]|20)[0-9]{2}\\s*");

  /** Fewer numbers in a row ascend by chance too often. */
  private static final int LEAST_SERIES = 3;

  private final FirstRows rows;
  private final ValueKinds kinds = new ValueKinds();

  enum Verdict {
    /** It differs from the rows below. */
    NAMES,
    /** It has values where they have. */
    DATA,
    /** There is something to be said for both. */
    DOUBTFUL,
    /** All is text, and nothing can be said. */
    UNKNOWN
  }

  FirstRowEvidence(FirstRows rows) {
    this.rows = rows;
  }

  Verdict of(int index) {
    List<String> row = rows.cells(index);
    List<List<String>> below = rows.filledRows(index + 1, ROWS_BELOW);
    List<Integer> matching = new ArrayList<>();
    for (int column = 0; column < Math.min(MAX_COLUMNS, row.size()); column++) {
      Kind kind = kinds.ofColumn(below, column);
      if (column == 0
          && kind == Kind.DATE
          && !rows.dialect().cells().isDelimited()
          && kinds.fits(row.get(0), kind)) {
        // It is a line of a log, whatever words follow its date.
        return Verdict.DATA;
      }
      if (kind.isValue() && kinds.fits(row.get(column), kind)) {
        matching.add(column);
      } else if (kind.isValue()
          && (!kinds.fits(row.get(column), Kind.MISSING) || isIndexColumn(row, below, column))) {
        return Verdict.NAMES;
      }
    }
    if (!matching.isEmpty()) {
      return ofValues(row, below, matching);
    }
    // A value above no cell at all is hardly a name.
    for (int column = 0; column < Math.min(MAX_COLUMNS, row.size()); column++) {
      if (kinds.of(row.get(column)).isValue() && kinds.ofColumn(below, column) == Kind.MISSING) {
        return below.isEmpty() ? Verdict.DATA : Verdict.DOUBTFUL;
      }
    }
    return lacksValue(row, below) ? Verdict.DOUBTFUL : ofText(row, below);
  }

  /**
   * In how many columns the row has text although all rows below have values; 0 if it has a value
   * in any.
   */
  int contrastsWithColumns(int index) {
    if (index + 1 >= rows.count()) {
      return 0;
    }
    List<String> row = rows.cells(index);
    List<List<String>> below = rows.filledRows(index + 1, ROWS_BELOW);
    int contrasts = 0;
    for (int column = 0;
        column < Math.min(MAX_COLUMNS, row.size()) && row.size() > 1 && below.size() > 1;
        column++) {
      String cell = row.get(column);
      Kind own = kinds.of(cell);
      if (own.isValue()) {
        return 0;
      }
      int at = column;
      Kind kind = own == Kind.TEXT ? kinds.ofColumn(below, column) : Kind.TEXT;
      contrasts +=
          kind.isValue()
                  && below.stream()
                      .allMatch(
                          cells ->
                              at >= cells.size()
                                  || kinds.fits(cells.get(at), kind)
                                  || kinds.fits(cells.get(at), Kind.MISSING))
              ? 1
              : 0;
    }
    return contrasts;
  }

  /**
   * Whether the row has only text, and leaves empty a first column in which all rows below have
   * values. Surveys put a second header so.
   */
  boolean isUnderEmptyCorner(int index) {
    if (index + 2 >= rows.count()
        || !isIndexColumn(rows.cells(index), rows.filledRows(index + 1, ROWS_BELOW), 0)) {
      return false;
    }
    List<String> row = rows.cells(index);
    return kinds.ofColumn(rows.filledRows(index + 1, ROWS_BELOW), 0).isValue()
        && row.stream().noneMatch(cell -> kinds.of(cell).isValue())
        && row.stream().anyMatch(cell -> !cell.isBlank());
  }

  /**
   * Whether the row has a missing cell where the rows below have values, as no row of names would.
   */
  private boolean lacksValue(List<String> row, List<List<String>> below) {
    return IntStream.range(0, Math.min(MAX_COLUMNS, row.size()))
        .anyMatch(i -> kinds.fits(row.get(i), Kind.MISSING) && kinds.ofColumn(below, i).isValue());
  }

  /**
   * Numbers make good names too: years, or the positions that pandas gives to columns without any.
   */
  private static Verdict ofValues(
      List<String> row, List<List<String>> below, List<Integer> columns) {
    Predicate<List<String>> years =
        cells ->
            columns.stream()
                .allMatch(i -> i < cells.size() && YEAR.matcher(cells.get(i)).matches());
    if (isIndexColumn(row, below, 0)) {
      return Verdict.NAMES;
    }
    if (isRare(years, row, below)) {
      return columns.stream().map(row::get).distinct().count() > 1
          ? Verdict.NAMES
          : Verdict.DOUBTFUL;
    }
    if (row.size() > 1 && isRare(cells -> counts(cells, 0), row, below)) {
      return row.size() > LEAST_SERIES ? Verdict.NAMES : Verdict.DOUBTFUL;
    }
    boolean series =
        columns.size() >= LEAST_SERIES
            && !columns.contains(0)
            && isRare(cells -> ascends(cells, columns), row, below);
    return series || (row.size() > LEAST_SERIES && isRare(cells -> counts(cells, 1), row, below))
        ? Verdict.DOUBTFUL
        : Verdict.DATA;
  }

  /**
   * A name seldom recurs among its column's cells, and is no address. A whole header may recur,
   * where files were joined.
   */
  private static Verdict ofText(List<String> row, List<List<String>> below) {
    for (List<String> cells : below) {
      for (int i = 0;
          i < Math.min(row.size(), cells.size()) && (row.size() == 1 || !cells.equals(row));
          i++) {
        if ((!row.get(i).isBlank() && row.get(i).equals(cells.get(i)))
            || (isAddress(row.get(i)) && isAddress(cells.get(i)))) {
          return Verdict.DOUBTFUL;
        }
      }
    }
    return IntStream.range(0, Math.min(MAX_COLUMNS, row.size()))
            .anyMatch(i -> isCodeLikeThoseBelow(row, below, i))
        ? Verdict.DOUBTFUL
        : Verdict.UNKNOWN;
  }

  /** Whether a cell has digits, and has them where most cells of its column do. */
  private static boolean isCodeLikeThoseBelow(
      List<String> row, List<List<String>> below, int column) {
    String shape = shape(row.get(column));
    return shape.contains("00")
        && below.stream()
                    .filter(
                        cells -> column < cells.size() && shape(cells.get(column)).equals(shape))
                    .count()
                * 2
            > below.size();
  }

  private static String shape(String cell) {
    char[] shape = cell.toCharArray();
    for (int i = 0; i < shape.length; i++) {
      shape[i] = Character.isDigit(shape[i]) ? '0' : 'x';
    }
    return new String(shape);
  }

  private static boolean isAddress(String cell) {
    return cell.contains("://") || cell.startsWith("/") || cell.indexOf('@') > 0;
  }

  /** Spreadsheets and pandas leave the corner above the rows' names empty. */
  private static boolean isIndexColumn(List<String> row, List<List<String>> below, int column) {
    return column == 0
        && row.size() > 1
        && row.get(0).isEmpty()
        && below.stream().noneMatch(cells -> cells.get(0).isBlank());
  }

  /** Whether the row has a property that few rows below have. */
  private static boolean isRare(
      Predicate<List<String>> property, List<String> row, List<List<String>> below) {
    return property.test(row) && below.stream().filter(property).count() * 10 <= below.size();
  }

  private static boolean counts(List<String> cells, int first) {
    return IntStream.range(0, cells.size())
        .allMatch(i -> cells.get(i).strip().equals(Integer.toString(first + i)));
  }

  private static boolean ascends(List<String> cells, List<Integer> columns) {
    double previous = Double.NEGATIVE_INFINITY;
    for (int column : columns) {
      if (column >= cells.size()
          || !cells.get(column).matches("\\s*[0-9]{1,9}(\\.[0-9]+)?\\s*")
          || Double.parseDouble(cells.get(column)) <= previous) {
        return false;
      }
      previous = Double.parseDouble(cells.get(column));
    }
    return true;
  }
}
