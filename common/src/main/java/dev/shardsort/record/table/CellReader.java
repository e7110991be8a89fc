package dev.shardsort.record.table;

import dev.shardsort.options.CellType;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import java.util.Locale;

/** Reads cells of one type. An instance may keep scratch space, so it serves one thread. */
@FunctionalInterface
public interface CellReader {
  /**
   * Appends the cell's key, as a {@link KeyEncoder} would; or returns false if it is not of the
   * type.
   */
  boolean read(Cell cell, KeyBuffer key);

  /** The reader of a column. */
  static CellReader of(SortColumn column, SortOptions options) {
    boolean decimalComma = column.style() == ValueStyle.DECIMAL_COMMA;
    Locale language = options.locale().orElse(Locale.ENGLISH);
    return switch (column.type()) {
      case TEXT, NOCASE, NATURAL -> of(TextKeys.of(column.type(), options));
      case NUM -> new NumberReader(decimalComma, column.unit());
      case DATE ->
          column.style() == ValueStyle.PATTERN
              ? new PatternDateReader(options.get(Settings.DATE_FORMAT).orElseThrow(), language)
              : new DateReader(column.style(), language);
      case SIZE, AMOUNT -> new SizeReader(decimalComma, column.type() == CellType.AMOUNT);
      case DURATION -> new DurationReader();
      case IP -> new AddressReader();
      case VERSION -> new VersionReader();
      case LISTED -> ListedReader.of(column.unit());
    };
  }

  private static CellReader of(KeyEncoder text) {
    return (cell, key) -> {
      text.encode(cell.bytes(), cell.from(), cell.to(), key);
      return true;
    };
  }
}
