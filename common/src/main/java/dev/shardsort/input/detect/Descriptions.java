package dev.shardsort.input.detect;

import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.CellType;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.List;

/** Says what was detected, for {@code --verbose} and reports. */
final class Descriptions {
  private Descriptions() {}

  static List<String> of(
      Layout layout, List<ColumnTypeDetector.Resolved> columns, SortOptions options) {
    List<String> all = new ArrayList<>(List.of(of(layout)));
    for (ColumnTypeDetector.Resolved each : columns) {
      all.add(
          "column '"
              + each.by().column()
              + "': "
              + Setting.nameOf(each.column().type())
              + style(each.column(), options));
    }
    return all;
  }

  private static String of(Layout layout) {
    Dialect dialect = layout.dialect();
    CellSyntax cells = dialect.cells();
    int comments = layout.start().comments().countBefore(layout.rows().start(0));
    return "format "
        + Setting.nameOf(dialect.format())
        + ", encoding "
        + dialect.charset()
        + ", line ends "
        + Printable.of(dialect.lineEndName())
        + (dialect.hasCells()
            ? ", delimiter " + DialectDetector.name(cells) + (cells.quoted() ? "" : ", no quotes")
            : "")
        + (cells.escapes() ? ", escape " + cells.escape() : "")
        + (comments > 0 ? ", comment lines " + comments : "")
        + ", header rows "
        + layout.header().rows();
  }

  private static String style(SortColumn column, SortOptions options) {
    if (column.type() == CellType.NUM) {
      return (column.style() == ValueStyle.DECIMAL_COMMA ? ", decimal comma" : ", decimal point")
          + (column.unit().isEmpty() ? "" : ", in " + column.unit());
    }
    if (column.type() != CellType.DATE) {
      return "";
    }
    return switch (column.style()) {
      case PATTERN -> ", " + options.get(Settings.DATE_FORMAT).orElseThrow();
      case MONTH_FIRST -> ", month before day";
      case YEAR_FIRST -> ", year first";
      case NO_YEAR -> ", no year";
      default -> ", day before month unless the year leads";
    };
  }
}
