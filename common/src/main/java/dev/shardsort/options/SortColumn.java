package dev.shardsort.options;

import dev.shardsort.support.text.Printable;

/**
 * A {@link ColumnSpec} with all that it left open decided. It reaches the workers as one word.
 *
 * @param inferred whether the type was detected, and not given
 * @param unit what stands beside each number, such as kg; or empty
 * @param name what the user called it, for messages
 * @param place the cell's number from 0, or a JSON path
 */
public record SortColumn(
    CellType type,
    ValueStyle style,
    String unit,
    boolean inferred,
    boolean descending,
    String name,
    String place) {
  /** One way to read cells, of no column in particular. */
  public static SortColumn reading(CellType type, ValueStyle style, String unit) {
    return new SortColumn(type, style, unit, true, false, "", "");
  }

  /** Reads what {@link #toText} wrote. */
  public static SortColumn parse(String text) {
    String[] parts = text.split("\t", 7);
    if (parts.length != 7) {
      throw new IllegalArgumentException("expected seven parts");
    }
    return new SortColumn(
        CellType.valueOf(parts[0]),
        ValueStyle.valueOf(parts[1]),
        parts[2],
        Boolean.parseBoolean(parts[3]),
        Boolean.parseBoolean(parts[4]),
        parts[5],
        parts[6]);
  }

  public String toText() {
    return String.join(
        "\t", type.name(), style.name(), unit, "" + inferred, "" + descending, name, place);
  }

  /** This way of reading, for a column that the user named. */
  public SortColumn of(ColumnSpec by, String newPlace) {
    return new SortColumn(
        type, style, unit, by.type() == null, by.descending(), Printable.of(by.column()), newPlace);
  }
}
