package dev.shardsort.input.detect;

import dev.shardsort.input.detect.FirstRowEvidence.Verdict;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The second stage of detection: which rows stay on top, and which of them names the columns. */
final class HeaderDetector {
  /** A header is looked for in this many rows. */
  private static final int MAX_ROWS = 50;

  private static final int LEAST_YEAR = 1000;

  private final FirstRows rows;
  private final CommentLines comments;
  private final Optional<KnownFormat> known;
  private final @Nullable Header model;
  private final SortOptions options;
  private final FirstRowEvidence evidence;
  private final List<List<String>> top = new ArrayList<>();
  private int width;

  /** {@code model} is the header of the job's first file, when this is a later one. */
  HeaderDetector(FirstRows rows, FileStart start, @Nullable Header model, SortOptions options) {
    this.rows = rows;
    this.comments = start.comments();
    this.known = start.known();
    this.model = model;
    this.options = options;
    this.evidence = new FirstRowEvidence(rows);
  }

  Header detect() {
    int commentLines = comments.countBefore(rows.start(0));
    int given = options.is(Settings.NO_HEADER) ? 0 : options.get(Settings.HEADER).orElse(-1);
    int givenRows =
        rows.dialect().groupsLines()
            ? 0
            : Math.min(rows.count(), Math.max(0, given - commentLines));
    if (!rows.dialect().hasCells()) {
      return givenRows == 0
          ? Header.unnamed(0)
          : new Header(givenRows, givenRows - 1, List.of(rows.text(givenRows - 1)), "");
    }
    for (int i = 0; i < Math.min(MAX_ROWS, rows.count()); i++) {
      top.add(rows.cells(i));
    }
    width = FirstRows.usualWidth(rows.filledRows(0, Layout.JUDGED_ROWS));
    if (givenRows > 0) {
      return ofGivenRows(givenRows);
    }
    if (given == 0) {
      return Header.unnamed(
          rows.count() > 0
                  && !rows.dialect().groupsLines()
                  && rows.text(0).startsWith("#")
                  && evidence.of(0) == Verdict.NAMES
              ? 1
              : 0);
    }
    boolean commentsAreAll =
        given == commentLines && (top.isEmpty() || !wantsNames() || !hasWantedNames(top.get(0)));
    boolean hasNone =
        top.isEmpty()
            || rows.dialect().groupsLines()
            || (known.isPresent() && known.get().isData(top.get(0)));
    return commentsAreAll || hasNone ? namedByComment().orElse(Header.unnamed(0)) : search();
  }

  /** The last of the rows that has the wanted names, so that a row of units may follow it. */
  private Header ofGivenRows(int count) {
    int namesRow = count - 1;
    while (namesRow >= 0 && !hasWantedNames(rows.cells(namesRow))) {
      namesRow--;
    }
    return namedBy(namesRow < 0 ? count - 1 : namesRow, count);
  }

  /**
   * Titles may outnumber the rows, and then one cell is the usual width. Returns the names below
   * them, or 0.
   */
  private int namesBelowManyTitles() {
    int row = 0;
    while (row < top.size() && top.get(row).size() == 1) {
      row++;
    }
    List<List<String>> rest = rows.filledRows(row, Layout.JUDGED_ROWS);
    boolean isTable =
        width == 1
            && rest.size() > 2
            && rest.stream().allMatch(cells -> cells.size() == rest.get(0).size());
    return isTable && row < top.size() && evidence.of(row) == Verdict.NAMES ? row : 0;
  }

  private Header search() {
    int first = namesBelowManyTitles();
    width = first > 0 ? top.get(first).size() : width;
    while (first < top.size() - 1 && isTitle(first)) {
      first++;
    }
    Optional<Header> byComment = namedByComment();
    if (first > 0
        && filled(top.get(0)) > 1
        && !hasNamesInRow(first)
        && (byComment.isPresent() || evidence.of(first) != Verdict.UNKNOWN)) {
      // With no header below them, those were short rows.
      first = 0;
    }
    if (wantsNames()) {
      if (byComment.isPresent()
          && hasWantedNames(byComment.get().names())
          && !hasWantedNames(top.get(first))) {
        return byComment.get();
      }
      // A small number stands in some cell of most tables, so only the likeliest row may have it as
      // a name.
      int rowsToTry =
          highestWantedNumber() > width && highestWantedNumber() < LEAST_YEAR ? 1 : top.size();
      for (int tried = 0; tried < rowsToTry; tried++) {
        int row = (first + tried) % top.size();
        if (hasWantedNames(top.get(row))) {
          return withRowsBelow(row);
        }
      }
      return byComment.isPresent() && evidence.of(first) == Verdict.DATA
          ? byComment.get()
          : withRowsBelow(first);
    }
    // Above rows of data, one cell is a title if the user asks for a column beyond it.
    if (top.get(first).size() == 1 && width > 1 && highestWantedNumber() > 1) {
      return Header.unnamed(first + 1);
    }
    return byEvidence(first, byComment);
  }

  private Header byEvidence(int row, Optional<Header> byComment) {
    Verdict verdict = evidence.of(row);
    if (row == 0 && byComment.isPresent() && verdict != Verdict.NAMES && verdict != Verdict.DATA) {
      // A sentence may have as many cells by chance, but it has a space after its mark.
      verdict = comments.doubtful().isEmpty() ? Verdict.DOUBTFUL : Verdict.DATA;
    }
    boolean isData =
        model == null
            ? verdict == Verdict.DATA
            : model.namesRow() == Header.NO_ROW && verdict != Verdict.NAMES;
    if (isData) {
      return row == 0 && byComment.isPresent() ? byComment.get() : Header.unnamed(row);
    }
    Header header = withRowsBelow(row);
    return verdict == Verdict.DOUBTFUL
        ? header.withDoubt(
            "the first row was kept on top, but may be data; say which with --header "
                + lineCount(row + 1)
                + " or "
                + (lineCount(row) == 0 ? "--no-header" : "--header " + lineCount(row)))
        : header;
  }

  /** A header, with the rule that may stand below its names. */
  private Header withRowsBelow(int row) {
    int next = row + 1;
    if (next < rows.count() && isRule(rows.text(next))) {
      return namedBy(row, next + 1);
    }
    Header header = namedBy(row, next);
    // It may as well be a row whose values are unknown, so it is sorted until the user says.
    return evidence.contrastsWithColumns(next) == 0 && !evidence.isUnderEmptyCorner(next)
        ? header
        : header.withDoubt(
            "the row below the header may be a second one, such as units; --header "
                + lineCount(next + 1)
                + " keeps it on top, and --header "
                + lineCount(next)
                + " sorts it");
  }

  /** R writes no name for its first column, which names the rows. */
  private Header namedBy(int row, int count) {
    List<String> names = rows.cells(row);
    List<List<String>> below = rows.filledRows(count, Layout.JUDGED_ROWS);
    if (names.size() + 1 != FirstRows.usualWidth(below) || !hasRowNames(below, names.size())) {
      return new Header(count, row, names, "");
    }
    boolean quoted =
        rows.text(row).startsWith("\"") && rows.text(rows.count() - 1).startsWith("\"");
    boolean likely =
        rows.dialect().cells().delimiter() != ','
            && names.size() > 1
            && !new ValueKinds().ofColumn(below, 0).isValue();
    List<String> shifted = Stream.concat(Stream.of(""), names.stream()).toList();
    String doubt =
        "the header is one cell short, and was taken to lack the "
            + (likely ? "first column's name, as in R" : "last column's name")
            + "; to be sure, give --by a number";
    boolean matters = wantsNames() && names.size() > 1;
    return new Header(
        count, row, quoted || likely ? shifted : names, quoted || !matters ? "" : doubt);
  }

  /**
   * Names of rows all differ, and an empty last cell shows a delimiter at the line's end instead.
   */
  private static boolean hasRowNames(List<List<String>> rows, int lastColumn) {
    return rows.stream().map(cells -> cells.get(0)).distinct().count() == rows.size()
        && rows.stream().allMatch(cells -> cells.size() == lastColumn + 1)
        && rows.stream().anyMatch(cells -> !cells.get(lastColumn).isBlank());
  }

  private Optional<Header> namedByComment() {
    return comments
        .names(rows.start(0))
        .map(rows::cellsOf)
        .filter(
            names ->
                top.isEmpty()
                    || (names.size() == width
                        && (width > 1 || (wantsNames() && hasWantedNames(names)))))
        .map(names -> new Header(0, Header.NO_ROW, names, ""));
  }

  /** A title fills one cell, or fewer than the rows below, and is not followed by data. */
  private boolean isTitle(int index) {
    List<String> row = top.get(index);
    int filled = filled(row);
    if (filled == 0 || filled >= width) {
      return filled == 0;
    }
    int[] below =
        top.stream()
            .skip(index + 1L)
            .mapToInt(HeaderDetector::filled)
            .filter(cells -> cells > 0)
            .sorted()
            .toArray();
    int usual = below.length == 0 ? 0 : below[below.length / 2];
    if (usual < 2 || filled >= usual) {
      return false;
    }
    List<String> next = top.get(index + 1);
    boolean leads = !row.get(0).isBlank();
    if (filled(next) < usual) {
      return filled == 1 ? leads : filled(next) == 0 || row.size() < usual;
    }
    // That row would be the header, which it is not if it holds a number, unless its numbers are
    // years.
    Verdict ofNext = evidence.of(index + 1);
    boolean numbers = next.stream().anyMatch(cell -> cell.matches("\\s*-?[0-9.,]+\\s*"));
    if (filled == 1 && !leads) {
      return ofNext == Verdict.NAMES && !next.get(0).isBlank() && usual > 2;
    }
    return (filled == 1 || row.size() < usual)
        && (!numbers || (filled == 1 && usual > 2 && ofNext == Verdict.NAMES));
  }

  /** The dashes that psql, sqlite and Markdown put below names. */
  static boolean isRule(String line) {
    return (line.contains("---") || line.contains("===")) && line.matches("[-=+|: ]+");
  }

  /** How many cells of a row are not blank. */
  static int filled(List<String> row) {
    int filled = 0;
    for (String cell : row) {
      filled += cell.isBlank() ? 0 : 1;
    }
    return filled;
  }

  /** What {@code --header} would have to say for so many rows. */
  private int lineCount(int rowCount) {
    return comments.countBefore(rows.start(0)) + rowCount;
  }

  /** A number beyond the last column, such as a year, can only be a name. */
  private boolean isPosition(String column) {
    int number = ColumnSpec.numberOf(column);
    return number > 0
        && (number <= width || top.stream().anyMatch(cells -> number <= cells.size()));
  }

  private boolean hasNamesInRow(int row) {
    return wantsNames() ? hasWantedNames(top.get(row)) : evidence.of(row) == Verdict.NAMES;
  }

  private boolean wantsNames() {
    return !hasWantedNames(List.of());
  }

  private boolean hasWantedNames(List<String> names) {
    Predicate<String> exists =
        column -> isPosition(column) || !Header.find(names, column).isEmpty();
    for (String by : options.keyColumns()) {
      for (ColumnSpec key : ColumnSpec.read(by, exists)) {
        if (!exists.test(key.column())) {
          return false;
        }
      }
    }
    return true;
  }

  private int highestWantedNumber() {
    return options.keyColumns().stream()
        .flatMap(by -> ColumnSpec.read(by, this::isPosition).stream())
        .mapToInt(ColumnSpec::number)
        .max()
        .orElse(0);
  }
}
