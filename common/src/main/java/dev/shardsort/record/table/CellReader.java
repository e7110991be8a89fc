package dev.shardsort.record.table;

import dev.shardsort.options.CellType;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import java.util.Locale;
import java.util.Optional;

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
    if (column.type() == CellType.NUM) {
      return new NumberReader(column.decimalComma());
    }
    if (column.type() == CellType.DATE) {
      Optional<String> pattern = options.get(Settings.DATE_FORMAT);
      return pattern.isPresent()
          ? new PatternDateReader(pattern.get(), options.locale().orElse(Locale.ENGLISH))
          : new DateReader(column.dayFirst());
    }
    KeyEncoder text = TextKeys.of(column.type(), options);
    return (cell, key) -> {
      text.encode(cell.bytes(), cell.from(), cell.to(), key);
      return true;
    };
  }
}
