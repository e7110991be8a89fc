package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.shardsort.SortException;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.table.Cell;
import dev.shardsort.record.table.JsonCells;
import dev.shardsort.record.table.RowCells;
import dev.shardsort.record.table.Utf8Row;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds a column that the user named among a table's first rows, or says why there is none. */
final class ColumnFinder {
  /** Code pages that a table taken for Windows-1252 may really be in. */
  private static final List<String> CODE_PAGES =
      List.of(
          "windows-1251",
          "windows-1250",
          "windows-1253",
          "windows-1254",
          "windows-1257",
          "windows-1255",
          "windows-1256",
          "KOI8-R",
          "ISO-8859-2",
          "IBM866",
          "IBM850",
          "x-MacRoman");

  private static final List<String> MULTI_BYTE =
      List.of("Shift_JIS", "GBK", "EUC-KR", "Big5", "EUC-JP");

  private final boolean isAllInput;
  private final Layout layout;
  private final FirstRows rows;
  private final RowCells cells;

  /** {@code isAllInput} says that the first rows are all that the job has. */
  ColumnFinder(Layout layout, boolean isAllInput) {
    this.isAllInput = isAllInput;
    this.layout = layout;
    this.rows = layout.rows();
    this.cells = RowCells.of(layout.dialect(), /* suspectsEscapes= */ false);
  }

  boolean exists(String column) {
    return layout.dialect().hasCells() ? layout.hasColumn(column) : filledPath(column).isPresent();
  }

  /** The cell's number from 0, or its JSON path. */
  String place(ColumnSpec by) {
    return layout.dialect().hasCells() ? String.valueOf(index(by)) : jsonPath(by);
  }

  /** The first cells of a column that are wanted. */
  List<Cell> cells(String place, int most, Predicate<Cell> wanted) {
    RowCells.Finder finder = cells.finder(place);
    List<Cell> sample = new ArrayList<>();
    Cell cell = new Cell();
    for (int i = layout.header().rows(); i < rows.count() && sample.size() < most; i++) {
      if (!rows.isEmptyLine(i)) {
        Utf8Row row = rows.row(i);
        try {
          cells.check(row.bytes(), row.from(), row.to());
        } catch (BadRecordException e) {
          throw isJsonArray() && i == layout.header().rows()
              ? arrayRefusal()
              : rows.problem(i, e.problem());
        }
        finder.find(row.bytes(), row.from(), row.to(), cell);
        if (wanted.test(cell)) {
          sample.add(cell.copy());
        }
      }
    }
    return sample;
  }

  /** The members that the first rows have, if they are JSON. */
  Set<String> jsonPaths() {
    Set<String> paths = new LinkedHashSet<>();
    JsonCells lister = new JsonCells();
    for (int i = layout.header().rows(); i < rows.count() && !layout.dialect().hasCells(); i++) {
      if (!rows.isEmptyLine(i)) {
        Utf8Row row = rows.row(i);
        lister.listPaths(row.bytes(), row.from(), row.to(), paths);
      }
    }
    return paths;
  }

  private int index(ColumnSpec by) {
    List<String> names = layout.header().names();
    List<Integer> found = Header.find(names, by.column());
    if (found.size() > 1) {
      throw SortException.usage(
          rows.file()
              + " has '"
              + by.column()
              + "' as column "
              + (found.get(0) + 1)
              + " and "
              + (found.get(1) + 1)
              + "; give --by the column's number");
    }
    if (found.size() == 1 || layout.hasColumn(by.column())) {
      return found.isEmpty() ? by.number() - 1 : found.get(0);
    }
    throw by.number() > 0 && (names.isEmpty() || layout.header().rows() == 0)
        ? SortException.usage(
            rows.file()
                + " has no column "
                + by.column()
                + "; it has "
                + layout.columns()
                + (layout.columns() == 1 ? ", so name its delimiter with -t TEXT" : ""))
        : Header.unknown(by.column(), rows.file(), names, encodingAdvice(by.column()));
  }

  /** Names the encoding in which the header would have the column. */
  private String encodingAdvice(String column) {
    int namesRow = layout.header().namesRow();
    if (namesRow == Header.NO_ROW || US_ASCII.newEncoder().canEncode(column)) {
      return "";
    }
    byte[] top = rows.before(namesRow + 1);
    for (String name :
        Stream.concat(CODE_PAGES.stream(), MULTI_BYTE.stream())
            .filter(Charset::isSupported)
            .toList()) {
      if (Header.normalize(new String(top, Charset.forName(name)))
          .contains(Header.normalize(column))) {
        return "It seems to be in " + name + "; use --encoding " + name + ".";
      }
    }
    return "";
  }

  /** A member that the first rows lack may come later. */
  private String jsonPath(ColumnSpec by) {
    Optional<String> filled = filledPath(by.column());
    if (filled.isPresent()) {
      return filled.get();
    }
    if (isJsonArray() && rows.count() <= layout.header().rows() + 1) {
      throw arrayRefusal();
    }
    String wanted = dotted(by.column());
    Set<String> paths = jsonPaths();
    Optional<String> alike =
        paths.stream()
            .filter(path -> Header.normalize(path).equals(Header.normalize(wanted)))
            .findFirst();
    if (alike.isEmpty() && !paths.isEmpty() && isAllInput) {
      throw Header.unknown(by.column(), rows.file(), paths, "");
    }
    return alike.orElse(wanted);
  }

  private Optional<String> filledPath(String column) {
    return Stream.of(column, dotted(column))
        .distinct()
        .filter(path -> !cells(path, 1, cell -> !cell.isBlank()).isEmpty())
        .findFirst();
  }

  private static String dotted(String path) {
    return path.replaceFirst("^\\$?\\.", "")
        .replaceAll("\\[([0-9]+)]", ".$1")
        .replaceFirst("^\\.", "");
  }

  private boolean isJsonArray() {
    return !layout.dialect().hasCells()
        && layout
            .start()
            .text()
            .glance(layout.preambleBytes(), layout.dialect().charset())
            .matches("(?s)\\s*\\[\\s*\\{.*");
  }

  private SortException arrayRefusal() {
    return SortException.input(
        rows.file()
            + " is one JSON array, not JSON Lines; put each item on a line, as jq -c '.[]' does");
  }
}
