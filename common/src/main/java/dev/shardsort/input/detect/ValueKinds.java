package dev.shardsort.input.detect;

import dev.shardsort.options.CellType;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.table.Cell;
import dev.shardsort.record.table.CellReader;
import dev.shardsort.support.bytes.Ascii;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;

/** Tells roughly what a cell holds, which is how a row of names is told from a row of data. */
final class ValueKinds {
  /** A column is of a kind if this share of its filled cells is. */
  private static final double TYPICAL_SHARE = 0.75;

  /** No value is longer. */
  private static final int MAX_CHARACTERS = 80;

  private final IdentityHashMap<SortColumn, CellReader> readers = new IdentityHashMap<>();
  private final KeyBuffer key = new KeyBuffer();

  enum Kind {
    MISSING,
    TEXT,
    NUMBER(CellType.NUM, ValueStyle.DECIMAL_COMMA),
    DATE(CellType.DATE, ValueStyle.MONTH_FIRST),
    ADDRESS(CellType.IP, ValueStyle.USUAL),
    SIZE(CellType.SIZE, ValueStyle.DECIMAL_COMMA),
    DURATION(CellType.DURATION, ValueStyle.USUAL),
    VERSION(CellType.VERSION, ValueStyle.USUAL);

    private final List<SortColumn> readings;

    Kind() {
      readings = List.of();
    }

    Kind(CellType type, ValueStyle other) {
      readings = List.of(SortColumn.reading(type), SortColumn.reading(type, other, ""));
    }

    boolean isValue() {
      return !readings.isEmpty();
    }
  }

  /** The first kind that the cell fits. */
  Kind of(String text) {
    for (Kind kind : Kind.values()) {
      if (kind != Kind.TEXT && fits(text, kind)) {
        return kind;
      }
    }
    return Kind.TEXT;
  }

  /** The kind of most of a column's filled cells. */
  Kind ofColumn(List<List<String>> rows, int column) {
    List<String> filled = new ArrayList<>();
    for (List<String> cells : rows) {
      if (column < cells.size() && !fits(cells.get(column), Kind.MISSING)) {
        filled.add(cells.get(column));
      }
    }
    for (Kind kind : Kind.values()) {
      int misses = 0;
      for (int i = 0;
          i < filled.size() && kind.isValue() && misses <= (1 - TYPICAL_SHARE) * filled.size();
          i++) {
        misses += fits(filled.get(i), kind) ? 0 : 1;
      }
      if (kind.isValue() && !filled.isEmpty() && misses <= (1 - TYPICAL_SHARE) * filled.size()) {
        return kind;
      }
    }
    return filled.isEmpty() ? Kind.MISSING : Kind.TEXT;
  }

  boolean fits(String text, Kind kind) {
    if (text.length() > MAX_CHARACTERS
        || (kind.isValue() && !hasDigit(text) && !text.toLowerCase(Locale.ROOT).contains("inf"))) {
      return false;
    }
    Cell cell = Cell.of(text);
    if (kind == Kind.MISSING) {
      return cell.isMissing() || cell.isPlaceholder();
    }
    for (SortColumn reading : kind.readings) {
      key.truncate(0);
      if (readers
          .computeIfAbsent(reading, absent -> CellReader.of(reading, SortOptions.DEFAULTS))
          .read(cell, key)) {
        return true;
      }
    }
    return false;
  }

  static boolean hasDigit(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (Ascii.isDigit(text.charAt(at))) {
        return true;
      }
    }
    return false;
  }
}
