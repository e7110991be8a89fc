package dev.shardsort.options;

import dev.shardsort.support.bytes.CodeUnits;
import java.nio.charset.Charset;

/**
 * How a text file is written. It is detected once for a job, and reaches the workers as one word.
 *
 * @param lineEnd LF, CRLF or CR. Under the first two, either ends a line.
 * @param delimiter what separates the cells of CSV and TSV
 * @param quoted whether a quote at a cell's start opens a quoted cell
 * @param dropsEmptyLines whether an empty line is no record
 */
public record Dialect(
    Format format,
    Charset charset,
    String lineEnd,
    char delimiter,
    boolean quoted,
    boolean dropsEmptyLines) {
  /** Reads what {@link #toText} wrote. */
  public static Dialect parse(String text) {
    String[] parts = text.split("/");
    if (parts.length != 6) {
      throw new IllegalArgumentException("expected six parts");
    }
    return new Dialect(
        Format.valueOf(parts[0]),
        Charset.forName(parts[1]),
        parts[2].replace("CR", "\r").replace("LF", "\n"),
        (char) Integer.parseInt(parts[3]),
        Boolean.parseBoolean(parts[4]),
        Boolean.parseBoolean(parts[5]));
  }

  public String toText() {
    return String.join(
        "/",
        format.name(),
        charset.name(),
        lineEndName(),
        "" + (int) delimiter,
        "" + quoted,
        "" + dropsEmptyLines);
  }

  public String lineEndName() {
    return lineEnd.replace("\r", "CR").replace("\n", "LF");
  }

  /** The last character of a line. */
  public char terminator() {
    return lineEnd.charAt(lineEnd.length() - 1);
  }

  public CodeUnits units() {
    return CodeUnits.of(charset);
  }

  public boolean hasCells() {
    return format == Format.CSV || format == Format.TSV;
  }

  public Dialect withCells(char newDelimiter, boolean newQuoted, boolean newDropsEmptyLines) {
    return new Dialect(format, charset, lineEnd, newDelimiter, newQuoted, newDropsEmptyLines);
  }
}
