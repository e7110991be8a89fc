package dev.shardsort.table;

/**
 * A {@link By} with all that it left open decided. It reaches the workers as one word.
 *
 * @param decimalComma whether 1.234,5 is how numbers are written
 * @param dayFirst whether 02/03/2025 is in March
 * @param place the cell's number from 0, or a JSON path
 */
public record Column(
    CellType type, boolean descending, boolean decimalComma, boolean dayFirst, String place) {
  /** Reads what {@link #spell} wrote. */
  public static Column parse(String text) {
    String[] parts = text.split("/", 5);
    if (parts.length != 5) {
      throw new IllegalArgumentException("expected five parts");
    }
    return new Column(
        CellType.valueOf(parts[0]),
        Boolean.parseBoolean(parts[1]),
        Boolean.parseBoolean(parts[2]),
        Boolean.parseBoolean(parts[3]),
        parts[4]);
  }

  public String spell() {
    return type.name() + "/" + descending + "/" + decimalComma + "/" + dayFirst + "/" + place;
  }
}
