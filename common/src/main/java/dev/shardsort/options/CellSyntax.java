package dev.shardsort.options;

import java.util.List;

/**
 * How a row of CSV or its kin divides into cells.
 *
 * @param separator what stands between two cells
 * @param quoted whether a quote at a cell's start opens a quoted cell
 * @param escape what makes the next character plain data, or {@link #NO_ESCAPE}
 * @param width the number of cells in a usual row, or 0 if that is not known
 * @param starts of {@link Spacing#ALIGNED} cells but the first, in characters from the row's start
 */
public record CellSyntax(
    String separator,
    Spacing spacing,
    boolean quoted,
    char escape,
    int width,
    List<Integer> starts) {
  /** No character escapes. */
  public static final char NO_ESCAPE = 0;

  /** What blanks mean between cells. */
  public enum Spacing {
    /** They are data. */
    NONE,
    /** A space follows each delimiter, and a quote may follow that. */
    AFTER_DELIMITER,
    /** Any run of them separates two cells. The last cell takes the rest of the line. */
    BLANKS,
    /** They fill cells to fixed widths. */
    ALIGNED
  }

  public CellSyntax {
    starts = List.copyOf(starts);
  }

  /** Plain cells between delimiters. */
  public static CellSyntax of(char delimiter, boolean quoted) {
    return of(String.valueOf(delimiter), quoted);
  }

  public static CellSyntax of(String separator, boolean quoted) {
    return new CellSyntax(separator, Spacing.NONE, quoted, NO_ESCAPE, 0, List.of());
  }

  /** The separator if it is one character of ASCII, and else a value that is no character. */
  public char delimiter() {
    return hasSimpleDelimiter() ? separator.charAt(0) : Character.MAX_VALUE;
  }

  public boolean hasSimpleDelimiter() {
    return separator.length() == 1 && separator.charAt(0) <= Byte.MAX_VALUE;
  }

  public boolean isDelimited() {
    return spacing == Spacing.NONE || spacing == Spacing.AFTER_DELIMITER;
  }

  public boolean escapes() {
    return escape != NO_ESCAPE;
  }

  /** Between blanks a quote ends with its line at the latest. */
  public boolean quotesLineEnds() {
    return quoted && isDelimited();
  }

  public CellSyntax withSpacing(Spacing newSpacing, List<Integer> newStarts) {
    return new CellSyntax(separator, newSpacing, quoted, escape, width, newStarts);
  }

  public CellSyntax withEscape(char newEscape) {
    return new CellSyntax(separator, spacing, quoted, newEscape, width, starts);
  }

  public CellSyntax withWidth(int newWidth) {
    return new CellSyntax(separator, spacing, quoted, escape, newWidth, starts);
  }
}
