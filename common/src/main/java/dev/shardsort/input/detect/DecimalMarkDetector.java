package dev.shardsort.input.detect;

import dev.shardsort.options.CellType;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.record.table.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Tells whether a column's numbers have a decimal point or a decimal comma. */
record DecimalMarkDetector(Layout layout, SortOptions options, Doubts doubts) {
  private static final String DOUBT =
      "may be a thousand times larger or smaller; say which with --decimal . or --decimal ,";

  /** {@code all} has more cells, for when the first leave a doubt. */
  SortColumn detect(SortColumn found, ColumnSample first, Supplier<ColumnSample> all) {
    SortColumn point = SortColumn.reading(found.type(), ValueStyle.USUAL, found.unit());
    SortColumn comma = SortColumn.reading(found.type(), ValueStyle.DECIMAL_COMMA, found.unit());
    Optional<String> given = options.get(Settings.DECIMAL);
    if (given.isPresent()) {
      return given.get().equals(",") ? comma : point;
    }
    ColumnSample sample =
        first.lead(comma, point) != 0 || first.disputed(point, comma).isEmpty() ? first : all.get();
    int lead = sample.lead(comma, point);
    // Left are numbers such as 1.234, or none with a mark. Commas between cells mean a decimal
    // point.
    char delimiter = layout.dialect().cells().delimiter();
    if (lead == 0 && delimiter != ',') {
      lead = leadInOtherColumns();
    }
    if (lead != 0 || delimiter == ',') {
      return lead > 0 ? comma : point;
    }
    boolean hasPoints = sample.share(".*\\..*") > 0;
    if (!sample.ordersDiffer(point, comma)) {
      return delimiter == ';' && !hasPoints ? comma : point;
    }
    String example = sample.disputed(point, comma).orElseThrow();
    if (delimiter == ';') {
      doubts.refuse(example, DOUBT);
      return comma;
    }
    if (!hasPoints) {
      return point;
    }
    // A program that writes 950 without decimals would not write 1.2 as 1.200.
    boolean thousands = sample.share(".*\\.[0-9]{2}0\\D*") > 0;
    doubts.warn(
        example,
        "was read with "
            + (thousands ? "a point for thousands" : "a decimal point")
            + ", but "
            + DOUBT);
    return thousands ? comma : point;
  }

  private int leadInOtherColumns() {
    List<Cell> cells = new ArrayList<>();
    for (List<String> row : layout.judgedRows()) {
      row.forEach(text -> cells.add(Cell.of(text)));
    }
    ColumnSample sample = new ColumnSample(cells, options);
    return sample.lead(
        SortColumn.reading(CellType.NUM, ValueStyle.DECIMAL_COMMA, ""),
        SortColumn.reading(CellType.NUM));
  }
}
