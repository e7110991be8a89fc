package dev.shardsort.options;

import dev.shardsort.support.bytes.CodeUnits;
import java.nio.charset.Charset;

/**
 * How a text file is written. It is detected once for a job.
 *
 * @param lineEnd LF, CRLF or CR. Under the first two, either ends a line.
 * @param dropsEmptyLines whether an empty line is no record
 * @param framing which lines make a record
 */
public record Dialect(
    Format format,
    String encoding,
    String lineEnd,
    CellSyntax cells,
    boolean dropsEmptyLines,
    Framing framing) {
  /**
   * How lines are grouped into records.
   *
   * @param startPattern what the first line of each record starts with; or empty
   * @param lines how many lines each record has, if there is no such pattern
   * @param endsInFasta whether sequences may follow the rows, as in GFF3
   */
  public record Framing(String startPattern, int lines, boolean endsInFasta) {
    public static final Framing ROWS = new Framing("", 1, false);
  }

  public Dialect(
      Format format, String encoding, String lineEnd, CellSyntax cells, boolean dropsEmptyLines) {
    this(format, encoding, lineEnd, cells, dropsEmptyLines, Framing.ROWS);
  }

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
    return !groupsLines() && (cells.quotesLineEnds() || cells.escapes());
  }

  /** Whether a record is several lines, of which the first has its keys. */
  public boolean groupsLines() {
    return hasStartPattern() || framing.lines > 1;
  }

  public boolean hasStartPattern() {
    return !framing.startPattern.isEmpty();
  }

  /** The separator's bytes in this encoding. */
  public byte[] separatorBytes() {
    return cells.separator().getBytes(charset());
  }

  public Dialect withFraming(Framing newFraming) {
    return new Dialect(format, encoding, lineEnd, cells, dropsEmptyLines, newFraming);
  }

  /** In a table of one column an empty line is a missing value. */
  public Dialect withCells(CellSyntax newCells) {
    return new Dialect(format, encoding, lineEnd, newCells, newCells.width() != 1, framing);
  }
}
