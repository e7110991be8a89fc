package dev.shardsort.options;

import dev.shardsort.support.text.Printable;

/**
 * A {@link ColumnSpec} with all that it left open decided.
 *
 * @param inferred whether the type was detected, and not given
 * @param unit what stands beside each number, such as kg; for a listed column its values, a line
 *     each; for a partition the name of its folders; or empty
 * @param name what the user called it, for messages
 * @param place the cell's number from 0, or a JSON path. "3+1+6" is a date in cell 3, which usually
 *     takes in one more cell, and at most six.
 */
public record SortColumn(
    CellType type,
    ValueStyle style,
    String unit,
    boolean inferred,
    boolean descending,
    String name,
    String place,
    Role role) {
  /** Which option has named a column. */
  public enum Role {
    PARTITION,
    GROUP,
    ORDER
  }

  /** One way to read cells, of no column in particular. */
  public static SortColumn reading(CellType type, ValueStyle style, String unit) {
    return new SortColumn(type, style, unit, true, false, "", "", Role.ORDER);
  }

  /** The usual way to read cells of a type. */
  public static SortColumn reading(CellType type) {
    return reading(type, ValueStyle.USUAL, "");
  }

  /** This way of reading, for a column that the user named. */
  public SortColumn of(ColumnSpec by, String newPlace, Role newRole) {
    return new SortColumn(
        type,
        style,
        unit,
        by.type() == null,
        by.descending(),
        Printable.of(by.column()),
        newPlace,
        newRole);
  }

  /** Whether its cells decided anything about how it is read. */
  public boolean isGuessed() {
    return inferred
        || type == CellType.NUM
        || type == CellType.DATE
        || type == CellType.SIZE
        || type == CellType.AMOUNT;
  }
}
