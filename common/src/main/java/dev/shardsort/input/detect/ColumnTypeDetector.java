package dev.shardsort.input.detect;

import dev.shardsort.SortException;
import dev.shardsort.input.Source;
import dev.shardsort.options.CellType;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.options.Format;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueList;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.record.key.ColumnEvidence;
import dev.shardsort.record.table.Cell;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The third stage of detection: finds the columns of {@code --by}, and decides how each is read. It
 * judges first by a file's first rows, and again by what readers have seen of the whole input.
 */
final class ColumnTypeDetector {
  /**
   * So many filled cells make the first guess. If they leave a doubt, all of the first rows are
   * asked.
   */
  private static final int JUDGED_CELLS = 1000;

  private final Layout layout;
  private final SortOptions options;
  private final String input;
  private final ColumnFinder finder;

  /** A column as the user named it, and as it is read. */
  record Resolved(ColumnSpec by, SortColumn column, ColumnSample sample) {}

  /**
   * @param refusals doubts in which no reading is likelier
   */
  record Result(List<Resolved> columns, List<String> warnings, List<String> refusals) {

    /** Whether it was judged by every cell of the first rows. */
    boolean sawAllCells() {
      return columns.stream().allMatch(each -> each.sample.size() < JUDGED_CELLS);
    }
  }

  /**
   * @param seesAll whether no form of cell is missing from {@code all}
   */
  private record Cells(
      ColumnSample first, Supplier<ColumnSample> all, boolean seesAll, BooleanSupplier hasNa) {}

  /** {@code inputs} are the names of all of the job's files. */
  ColumnTypeDetector(Layout layout, SortOptions options, List<String> inputs) {
    this.layout = layout;
    this.options = options;
    this.input = Source.title(inputs);
    this.finder = new ColumnFinder(layout, inputs.size() == 1 && layout.rows().isWholeFile());
  }

  /** Judges by {@code evidence}, or by the first rows if that is empty. */
  Result detect(List<ColumnEvidence> evidence) {
    Result result = new Result(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    List<ColumnSpec> named = new ArrayList<>();
    int partitions = addColumns(Settings.PARTITION_BY, named);
    int groups = addColumns(Settings.PER, named);
    addColumns(Settings.BY, named);
    named.subList(0, partitions).forEach(by -> result.columns.add(partition(by)));
    for (ColumnSpec by : named.subList(partitions, named.size())) {
      SortColumn.Role role =
          result.columns.size() < groups ? SortColumn.Role.GROUP : SortColumn.Role.ORDER;
      String place = LogLines.widen(layout, finder, by, named, options);
      Cells cells =
          evidence.isEmpty() ? ofFirstRows(by, place) : of(evidence.get(result.columns.size()));
      Doubts doubts =
          new Doubts(
              evidence.isEmpty() ? layout.rows().file() : input,
              by.column(),
              result.warnings,
              result.refusals);
      SortColumn column = reading(by, cells, doubts).of(by, place, role);
      if (role == SortColumn.Role.GROUP && options.has(Settings.LIMIT)) {
        TypeDoubts.reviewGroups(column, cells.first, doubts);
      }
      result.columns.add(new Resolved(by, column, cells.first));
    }
    Optional<String> pattern = options.get(Settings.DATE_FORMAT);
    if (pattern.isPresent()
        && layout.rows().count() > layout.header().rows()
        && result.columns.stream().noneMatch(each -> each.column.style() == ValueStyle.PATTERN)) {
      result.warnings.add(
          layout.rows().file()
              + ": --date-format '"
              + Printable.of(pattern.get())
              + "' fits no column that is sorted by, so it was not used");
    }
    if (options.is(Settings.COUNT)
        && layout.dialect().format() == Format.JSONL
        && finder.jsonPaths().contains("count")) {
      result.warnings.add(
          layout.rows().file()
              + ": its objects have a member 'count', and --count adds a second one after it");
    }
    return result;
  }

  /** Returns how many there are then. */
  private int addColumns(Setting<String> option, List<ColumnSpec> named) {
    for (String text : options.isTable() ? options.all(option) : List.<String>of()) {
      named.addAll(ColumnSpec.read(text, finder::exists));
    }
    return named.size();
  }

  /** Its folders have the header's own name for it. */
  private Resolved partition(ColumnSpec by) {
    if (by.type() != null || by.descending()) {
      throw SortException.usage(
          "a value of --partition-by stays text, so give it no type or direction");
    }
    String place = finder.place(by);
    List<String> names = layout.header().names();
    int index = layout.dialect().hasCells() ? Integer.parseInt(place) : names.size();
    String name =
        index < names.size() && !names.get(index).isBlank()
            ? names.get(index).strip()
            : layout.dialect().hasCells() ? by.column() : place;
    ColumnSpec text = new ColumnSpec(by.column(), CellType.TEXT, false);
    return new Resolved(
        text,
        SortColumn.reading(CellType.TEXT, ValueStyle.USUAL, name)
            .of(text, place, SortColumn.Role.PARTITION),
        new ColumnSample(List.of(), options));
  }

  private Cells ofFirstRows(ColumnSpec by, String place) {
    boolean needsCells = by.type() == null || !by.type().isText();
    return new Cells(
        new ColumnSample(
            finder.cells(place, needsCells ? JUDGED_CELLS : 0, ColumnTypeDetector::isFilled),
            options),
        () ->
            new ColumnSample(
                finder.cells(place, Integer.MAX_VALUE, ColumnTypeDetector::isFilled), options),
        layout.rows().isWholeFile(),
        () -> !finder.cells(place, 1, cell -> cell.toString().equals("NA")).isEmpty());
  }

  private Cells of(ColumnEvidence evidence) {
    List<Cell> rare = filled(evidence.fitting());
    rare.addAll(filled(evidence.misfits()));
    ColumnSample sample = new ColumnSample(filled(evidence.sample()), rare, options);
    return new Cells(
        sample,
        () -> sample,
        evidence.hasAllForms(),
        () -> evidence.misfits().stream().anyMatch(seen -> seen.text().equals("NA")));
  }

  private SortColumn reading(ColumnSpec by, Cells cells, Doubts doubts) {
    CellType given = by.type();
    ColumnSample sample = cells.first;
    if (given != null && given.isText()) {
      return SortColumn.reading(given);
    }
    if (given == CellType.LISTED) {
      return SortColumn.reading(given, ValueStyle.USUAL, listedValues(by));
    }
    if (sample.size() == 0) {
      return ofEmptyColumn(given);
    }
    SortColumn byPattern = SortColumn.reading(CellType.DATE, ValueStyle.PATTERN, "");
    if (options.has(Settings.DATE_FORMAT)
        && (given == null || given == CellType.DATE)
        && sample.fits(byPattern) > (given == null ? TypeTable.MOST : 0)) {
      return byPattern;
    }
    TypeTable types = new TypeTable(sample, given);
    SortColumn found =
        given == null || types.best().type() == given ? types.best() : SortColumn.reading(given);
    SortColumn styled =
        switch (found.type()) {
          case NUM, SIZE, AMOUNT ->
              new DecimalMarkDetector(layout, options, doubts).detect(found, sample, cells.all);
          case DATE ->
              new DateOrderDetector(doubts, cells.seesAll, options).detect(sample, cells.all);
          default -> found;
        };
    return given != null
        ? styled
        : new TypeDoubts(sample, doubts, layout, cells.hasNa).review(styled, types.nearest(), by);
  }

  private String listedValues(ColumnSpec by) {
    String values =
        options
            .get(Settings.LISTED_VALUES)
            .orElseGet(
                () ->
                    ValueList.join(KnownFormat.sequenceNames(layout.rows()), layout.rows().file()));
    if (values.isEmpty()) {
      throw SortException.usage(
          layout.rows().file()
              + " has no ##contig or @SQ lines, so give the order of column '"
              + Printable.of(by.column())
              + "' with --value-list FILE");
    }
    return values;
  }

  private SortColumn ofEmptyColumn(@Nullable CellType given) {
    CellType type =
        given != null ? given : layout.rows().reachesEnd() ? CellType.TEXT : CellType.NUM;
    boolean comma =
        options
            .get(Settings.DECIMAL)
            .map(","::equals)
            .orElse(layout.dialect().cells().delimiter() == ';');
    ValueStyle style =
        type == CellType.DATE
            ? options.has(Settings.DATE_FORMAT) ? ValueStyle.PATTERN : ValueStyle.USUAL
            : comma ? ValueStyle.DECIMAL_COMMA : ValueStyle.USUAL;
    return SortColumn.reading(type, style, "");
  }

  private static List<Cell> filled(List<ColumnEvidence.Seen> seen) {
    return new ArrayList<>(
        seen.stream().map(Cell::of).filter(ColumnTypeDetector::isFilled).toList());
  }

  /**
   * Placeholders say nothing of a column's type. A question mark is one, though it gets a warning.
   */
  private static boolean isFilled(Cell cell) {
    return !cell.isMissing() && !cell.isPlaceholder() && !cell.toString().strip().equals("?");
  }
}
