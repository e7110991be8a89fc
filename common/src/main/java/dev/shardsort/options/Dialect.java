package dev.shardsort.options;

import dev.shardsort.support.bytes.CodeUnits;
import java.nio.charset.Charset;

/**
 * How a text file is written. It is detected once for a job.
 *
 * @param lineEnd LF, CRLF or CR. Under the first two, either ends a line.
 * @param dropsEmptyLines whether an empty line is no record
 */
public record Dialect(
    Format format, String encoding, String lineEnd, CellSyntax cells, boolean dropsEmptyLines) {
  /** Records that are whole lines, until more is known. */
  public static Dialect ofLines(Format format, Charset charset, String lineEnd) {
    return new Dialect(
        format, charset.name(), lineEnd, CellSyntax.of(',', false), format == Format.JSONL);
  }

  public Charset charset() {
    return Charset.forName(encoding);
  }

  public String lineEndName() {
    return lineEnd.replace("\r", "CR").replace("\n", "LF");
  }

  /** The last character of a line. */
  public char terminator() {
    return lineEnd.charAt(lineEnd.length() - 1);
  }

  public CodeUnits units() {
    return CodeUnits.of(charset());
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
    return new Dialect(format, encoding, lineEnd, newCells, newCells.width() != 1);
  }
}
