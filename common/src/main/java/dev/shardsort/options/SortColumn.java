package dev.shardsort.options;

/**
 * A {@link ColumnSpec} with all that it left open decided. It reaches the workers as one word.
 *
 * @param decimalComma whether 1.234,5 is how numbers are written
 * @param dayFirst whether 02/03/2025 is in March
 * @param place the cell's number from 0, or a JSON path
 */
public record SortColumn(
    CellType type, boolean descending, boolean decimalComma, boolean dayFirst, String place) {
  /** Reads what {@link #toText} wrote. */
  public static SortColumn parse(String text) {
    String[] parts = text.split("/", 5);
    if (parts.length != 5) {
      throw new IllegalArgumentException("expected five parts");
    }
    return new SortColumn(
        CellType.valueOf(parts[0]),
        Boolean.parseBoolean(parts[1]),
        Boolean.parseBoolean(parts[2]),
        Boolean.parseBoolean(parts[3]),
        parts[4]);
  }

  public String toText() {
    return type.name() + "/" + descending + "/" + decimalComma + "/" + dayFirst + "/" + place;
  }
}
