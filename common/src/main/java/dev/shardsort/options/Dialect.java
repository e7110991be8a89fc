package dev.shardsort.options;

import dev.shardsort.support.bytes.CodeUnits;
import java.nio.charset.Charset;

/**
 * How a text file is written. It is detected once for a job, and reaches the workers as one word.
 *
 * @param lineEnd LF, CRLF or CR. Under the first two, either ends a line.
 * @param dropsEmptyLines whether an empty line is no record
 */
public record Dialect(
    Format format, Charset charset, String lineEnd, CellSyntax cells, boolean dropsEmptyLines) {
  /** Records that are whole lines, until more is known. */
  public static Dialect ofLines(Format format, Charset charset, String lineEnd) {
    return new Dialect(format, charset, lineEnd, CellSyntax.of(',', false), format == Format.JSONL);
  }

  /** Reads what {@link #toText} wrote. */
  public static Dialect parse(String text) {
    String[] parts = text.split("/");
    if (parts.length != 5) {
      throw new IllegalArgumentException("expected five parts");
    }
    return new Dialect(
        Format.valueOf(parts[0]),
        Charset.forName(parts[1]),
        parts[2].replace("CR", "\r").replace("LF", "\n"),
        CellSyntax.parse(parts[3]),
        Boolean.parseBoolean(parts[4]));
  }

  public String toText() {
    return String.join(
        "/", format.name(), charset.name(), lineEndName(), cells.toText(), "" + dropsEmptyLines);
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

  /** Whether a line end may be part of a cell. */
  public boolean hasMultiLineRows() {
    return cells.quotesLineEnds() || cells.escapes();
  }

  /** In a table of one column an empty line is a missing value. */
  public Dialect withCells(CellSyntax newCells) {
    return new Dialect(format, charset, lineEnd, newCells, newCells.width() != 1);
  }
}
