package dev.shardsort.input.detect;

import dev.shardsort.SortException;
import dev.shardsort.options.CellType;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.record.table.Cell;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The third stage of detection: finds the columns of {@code --by}, and decides how each is read.
 */
final class ColumnTypeDetector {
  /** So many filled cells decide a type. If they leave a doubt, all of the first rows are asked. */
  private static final int JUDGED_CELLS = 1000;

  private final Layout layout;
  private final SortOptions options;
  private final List<String> warnings;
  private final ColumnFinder finder;

  /** A column as the user named it, and as it is read. */
  record Resolved(ColumnSpec by, SortColumn column) {}

  ColumnTypeDetector(Layout layout, SortOptions options, List<String> warnings) {
    this.layout = layout;
    this.options = options;
    this.warnings = warnings;
    this.finder = new ColumnFinder(layout);
  }

  List<Resolved> detect() {
    List<Resolved> all = new ArrayList<>();
    for (String text : options.all(Settings.BY)) {
      for (ColumnSpec by : ColumnSpec.read(text, finder::exists)) {
        String place = finder.place(by);
        all.add(new Resolved(by, reading(by, place).of(by, place)));
      }
    }
    Optional<String> pattern = options.get(Settings.DATE_FORMAT);
    if (pattern.isPresent()
        && layout.rows().count() > layout.header().rows()
        && all.stream().noneMatch(each -> each.column.style() == ValueStyle.PATTERN)) {
      warnings.add(
          layout.rows().file()
              + ": --date-format '"
              + Printable.of(pattern.get())
              + "' fits no column that is sorted by, so it was not used");
    }
    return all;
  }

  private SortColumn reading(ColumnSpec by, String place) {
    CellType given = by.type();
    if (given != null && given.isText()) {
      return SortColumn.reading(given, ValueStyle.USUAL, "");
    }
    List<Cell> filled =
        finder.cells(place, JUDGED_CELLS, cell -> !cell.isMissing() && !isFiller(cell));
    ColumnSample sample = new ColumnSample(filled, options);
    Doubts doubts = new Doubts(layout.rows().file(), by.column(), warnings);
    if (filled.isEmpty()) {
      return ofEmptyColumn(by, place);
    }
    SortColumn byPattern = SortColumn.reading(CellType.DATE, ValueStyle.PATTERN, "");
    if (options.has(Settings.DATE_FORMAT)
        && (given == null || given == CellType.DATE)
        && (given == null
            ? 2 * sample.fits(byPattern) > sample.size()
            : sample.fits(byPattern) > 0)) {
      return byPattern;
    }
    TypeTable types = new TypeTable(sample, given);
    SortColumn found =
        given == null || types.best().type() == given
            ? types.best()
            : SortColumn.reading(given, ValueStyle.USUAL, "");
    Supplier<ColumnSample> all =
        () ->
            new ColumnSample(
                finder.cells(
                    place, Integer.MAX_VALUE, cell -> !cell.isMissing() && !isFiller(cell)),
                options);
    SortColumn styled =
        switch (found.type()) {
          case NUM, SIZE, AMOUNT ->
              new DecimalMarkDetector(layout, options, doubts).detect(found, sample, all);
          case DATE ->
              new DateOrderDetector(doubts, layout.rows().isWholeFile(), options)
                  .detect(sample, all);
          default -> found;
        };
    return given != null
        ? styled
        : new TypeDoubts(
                sample,
                doubts,
                layout,
                () -> finder.cells(place, 1, cell -> cell.toString().equals("NA")))
            .review(styled, types.nearest(), by);
  }

  private SortColumn ofEmptyColumn(ColumnSpec by, String place) {
    CellType given = by.type();
    boolean missing = finder.cells(place, 1, cell -> !cell.isMissing()).isEmpty();
    if (given == null && missing && !layout.rows().reachesEnd()) {
      throw SortException.usage(
          layout.rows().file()
              + ": column '"
              + by.column()
              + "' has no value in the first MiB; give its type, as in --by "
              + by.column()
              + ":num");
    }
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

  /**
   * Placeholders say nothing of a column's type. A question mark is one, though it gets a warning.
   */
  private static boolean isFiller(Cell cell) {
    return cell.isPlaceholder() || cell.toString().strip().equals("?");
  }
}
