package dev.shardsort.input.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.SortException;
import dev.shardsort.options.CellType;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.table.Cell;
import dev.shardsort.record.table.CellReader;
import dev.shardsort.record.table.JsonCells;
import dev.shardsort.record.table.RowCells;
import dev.shardsort.record.table.Utf8Row;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Decides, from a table's first rows, what each {@code --by} leaves open. */
final class ColumnTypeDetector {
  /**
   * So many filled cells decide a type. If they leave a doubt, all of the first rows' are asked.
   */
  private static final int JUDGED_CELLS = 1000;

  private static final int JUDGED_ROWS = 200;

  private final FirstRows firstRows;
  private final Header header;
  private final Dialect dialect;
  private final SortOptions options;
  private final String file;
  private final RowCells cells;

  ColumnTypeDetector(
      FirstRows firstRows, Header header, Dialect dialect, SortOptions options, String file) {
    this.firstRows = firstRows;
    this.header = header;
    this.dialect = dialect;
    this.options = options;
    this.file = file;
    this.cells = RowCells.of(dialect);
  }

  SortColumn resolve(ColumnSpec by) {
    String place =
        dialect.hasCells()
            ? String.valueOf(
                header.indexOf(by.column(), DialectDetector.width(firstRows, header), file))
            : jsonPath(by);
    List<Cell> sample = sample(place, JUDGED_CELLS);
    if (by.type() == null && sample.isEmpty() && !firstRows.reachesEnd()) {
      throw SortException.usage(
          file
              + ": column '"
              + by.column()
              + "' has no value in the first MiB; give its type, as in --by "
              + by.column()
              + ":num");
    }
    CellType type = by.type() != null ? by.type() : infer(sample);
    return new SortColumn(
        type,
        by.descending(),
        type == CellType.NUM && hasDecimalComma(by, place, sample),
        type == CellType.DATE && isDayFirst(by, place, sample),
        place);
  }

  /**
   * A member that the first rows lack may come later, but only a type shows that the user knows.
   */
  private String jsonPath(ColumnSpec by) {
    String wanted =
        by.column()
            .replaceFirst("^\\$?\\.", "")
            .replaceAll("\\[([0-9]+)]", ".$1")
            .replaceFirst("^\\.", "");
    for (String path : List.of(by.column(), wanted)) {
      if (!sample(path, 1).isEmpty()) {
        return path;
      }
    }
    Set<String> paths = new LinkedHashSet<>();
    JsonCells lister = new JsonCells();
    for (int i = header.rows(); i < firstRows.count(); i++) {
      if (!firstRows.isEmptyLine(i)) {
        Utf8Row row = firstRows.row(i);
        lister.listPaths(row.bytes(), row.from(), row.to(), paths);
      }
    }
    Optional<String> alike =
        paths.stream()
            .filter(path -> Header.normalize(path).equals(Header.normalize(wanted)))
            .findFirst();
    if (alike.isEmpty() && !paths.isEmpty() && (by.type() == null || firstRows.isWholeFile())) {
      throw Header.unknown(by.column(), file, paths);
    }
    return alike.orElse(wanted);
  }

  /** The first cells of a column that are not missing. */
  private List<Cell> sample(String place, int most) {
    RowCells.Finder finder = cells.finder(place);
    List<Cell> sample = new ArrayList<>();
    Cell cell = new Cell();
    for (int i = header.rows(); i < firstRows.count() && sample.size() < most; i++) {
      if (!firstRows.isEmptyLine(i)) {
        Utf8Row row = firstRows.row(i);
        try {
          cells.check(row.bytes(), row.from(), row.to());
        } catch (BadRecordException e) {
          throw firstRows.problem(i, e.problem());
        }
        finder.find(row.bytes(), row.from(), row.to(), cell);
        if (!cell.isMissing()) {
          sample.add(cell.copy());
        }
      }
    }
    return sample;
  }

  /**
   * A type must fit more than half of the cells. A column that a given date format fits is a date.
   */
  private CellType infer(List<Cell> sample) {
    for (CellType type :
        options.has(Settings.DATE_FORMAT)
            ? List.of(CellType.DATE, CellType.NUM)
            : List.of(CellType.NUM, CellType.DATE)) {
      if (2 * Math.max(fitting(type, false, sample), fitting(type, true, sample)) > sample.size()) {
        return type;
      }
    }
    return CellType.TEXT;
  }

  private boolean hasDecimalComma(ColumnSpec by, String place, List<Cell> first) {
    Optional<String> given = options.get(Settings.DECIMAL);
    if (given.isPresent()) {
      return given.get().equals(",");
    }
    List<Cell> sample =
        fitAdvantage(CellType.NUM, first) != 0 || !hasTwoReadings(CellType.NUM, first)
            ? first
            : sample(place, Integer.MAX_VALUE);
    int fitAdvantage = fitAdvantage(CellType.NUM, sample);
    if (fitAdvantage != 0) {
      return fitAdvantage > 0;
    }
    // Left are numbers such as 1.234, or none with a mark. Commas between cells mean a decimal
    // point.
    if (dialect.delimiter() == ',') {
      return false;
    }
    List<Cell> wholeRows = new ArrayList<>();
    for (int i = header.rows(); i < Math.min(firstRows.count(), JUDGED_ROWS); i++) {
      firstRows.cells(i).forEach(text -> wholeRows.add(Cell.of(text)));
    }
    fitAdvantage = fitAdvantage(CellType.NUM, wholeRows);
    if (fitAdvantage == 0
        && dialect.delimiter() == ';'
        && !order(CellType.NUM, false, sample).equals(order(CellType.NUM, true, sample))) {
      throw ambiguous(
          by,
          CellType.NUM,
          sample,
          "may be a thousand times larger or smaller; say which with --decimal . or --decimal ,");
    }
    return fitAdvantage > 0
        || (fitAdvantage == 0
            && dialect.delimiter() == ';'
            && sample.stream().noneMatch(cell -> cell.toString().contains(".")));
  }

  private boolean isDayFirst(ColumnSpec by, String place, List<Cell> first) {
    if (options.has(Settings.DATE_FORMAT)) {
      return false;
    }
    List<Cell> sample =
        fitAdvantage(CellType.DATE, first) != 0 || !hasTwoReadings(CellType.DATE, first)
            ? first
            : sample(place, Integer.MAX_VALUE);
    int fitAdvantage = fitAdvantage(CellType.DATE, sample);
    if (fitAdvantage == 0 && hasTwoReadings(CellType.DATE, sample)) {
      // Nobody writes the month first between dots.
      if (sample.stream()
          .noneMatch(cell -> cell.toString().matches("\\s*[0-9]{1,2}[-/ ][0-9].*"))) {
        return true;
      }
      throw ambiguous(
          by,
          CellType.DATE,
          sample,
          "may have its day or its month first; say which, as with --date-format dd/MM/yyyy or MM/dd/yyyy");
    }
    return fitAdvantage >= 0;
  }

  private SortException ambiguous(ColumnSpec by, CellType type, List<Cell> sample, String problem) {
    Cell example =
        sample.stream()
            .filter(cell -> hasTwoReadings(type, List.of(cell)))
            .findFirst()
            .orElseThrow();
    return SortException.usage(
        file
            + ": '"
            + Printable.of(example.toString())
            + "' in column '"
            + by.column()
            + "' "
            + problem);
  }

  /** How many more cells fit with a decimal comma, or with the day first, than the other way. */
  private int fitAdvantage(CellType type, List<Cell> sample) {
    return fitting(type, true, sample) - fitting(type, false, sample);
  }

  private int fitting(CellType type, boolean alternative, List<Cell> sample) {
    return (int) keys(type, alternative, sample).stream().filter(key -> !key.isEmpty()).count();
  }

  private boolean hasTwoReadings(CellType type, List<Cell> sample) {
    return !keys(type, false, sample).equals(keys(type, true, sample));
  }

  private List<Integer> order(CellType type, boolean alternative, List<Cell> sample) {
    List<String> keys = keys(type, alternative, sample);
    return IntStream.range(0, keys.size()).boxed().sorted(Comparator.comparing(keys::get)).toList();
  }

  /** Each cell's key as a string that compares alike; empty where the cell does not fit. */
  private List<String> keys(CellType type, boolean alternative, List<Cell> sample) {
    CellReader reader =
        CellReader.of(new SortColumn(type, false, alternative, alternative, ""), options);
    KeyBuffer key = new KeyBuffer();
    List<String> keys = new ArrayList<>();
    for (Cell cell : sample) {
      key.truncate(0);
      keys.add(reader.read(cell, key) ? new String(key.bytes(), 0, key.length(), ISO_8859_1) : "");
    }
    return keys;
  }
}
