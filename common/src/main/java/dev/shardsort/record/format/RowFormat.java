package dev.shardsort.record.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.SortException;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.ByteSearch;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.text.LosslessText;

/**
 * Records of a {@link Dialect}: lines in any supported encoding, whose cells may quote line ends.
 */
public final class RowFormat implements RecordFormat {
  /** What is said of a quoted cell that has no proper end. */
  public static final String OPEN_QUOTE =
      "a quote is never closed; fix it, or use --escape '\\' if backslashes escape quotes, or --no-quotes if quotes mean nothing here";

  private final Dialect dialect;
  private final CodeUnits units;
  private final byte[] separator;

  public RowFormat(Dialect dialect) {
    this.dialect = dialect;
    this.units = dialect.units();
    this.separator = dialect.hasCells() ? dialect.separatorBytes() : new byte[0];
  }

  @Override
  public int frame(byte[] bytes, int from, int to, int[] bounds) {
    QuoteScanner scanner = new QuoteScanner(dialect, false);
    bounds[0] = from;
    int count = 0;
    for (int end;
        count < bounds.length - 1
            && (end = scanner.scan(bytes, bounds[count], to, 0, true)) != QuoteScanner.NO_END; ) {
      bounds[++count] = end;
    }
    return count;
  }

  @Override
  public BoundaryFinder boundaries(ByteSource input) {
    return new RowBoundaryFinder(dialect, input);
  }

  @Override
  public boolean spansLines() {
    return dialect.hasMultiLineRows();
  }

  @Override
  public long endOfWholeRecords(ByteSource file, long from) {
    return dialect.hasMultiLineRows()
        ? new RowBoundaryFinder(dialect, file).last(from)
        : units.afterLast(file, from, dialect.terminator());
  }

  @Override
  public byte[] missingEnding(String name, long length, byte[] tail) {
    if (length % units.width() != 0) {
      throw SortException.input(
          name
              + " is cut off in the middle of a UTF-16 character; if it is not text, use --encoding binary");
    }
    int last = length == 0 ? dialect.terminator() : units.at(tail, tail.length - units.width());
    return units.encode(
        last == dialect.terminator() ? "" : last == '\r' ? "\n" : dialect.lineEnd());
  }

  @Override
  public void checkClosed(ByteSource input, long from, long to) {
    if (dialect.hasMultiLineRows()) {
      new RowBoundaryFinder(dialect, input).checkClosed(from, to);
    }
  }

  @Override
  public boolean mayEndRecord(byte[] bytes, int from, int to) {
    return new LineFormat((byte) dialect.terminator()).mayEndRecord(bytes, from, to);
  }

  @Override
  public Role roleOf(byte[] bytes, int from, int to, boolean mayBeFirst) {
    if (dialect.dropsEmptyLines() && isEmptyLine(bytes, from, to)) {
      return Role.SKIPPED;
    }
    return dialect.framing().endsInFasta() && isFasta(bytes, from, to) ? Role.BOTTOM : Role.SORTED;
  }

  /**
   * Every row of GFF3 has tabs, so a line of its sequences is known without the lines before it.
   */
  private static boolean isFasta(byte[] bytes, int from, int to) {
    return bytes[from] == '#'
        ? Ascii.startsWith(bytes, from, to, "##FASTA")
        : bytes[from] == '>' || ByteSearch.indexOf(bytes, from, to, (byte) '\t') == to;
  }

  private boolean isEmptyLine(byte[] bytes, int from, int to) {
    for (int at = from; at < to; at += units.width()) {
      int unit = units.at(bytes, at);
      if (unit != '\n'
          && unit != '\r'
          && ((dialect.hasCells() && dialect.cells().isDelimited())
              || (unit != ' ' && unit != '\t'))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean hasLineNumbers() {
    return true;
  }

  @Override
  public int countLines(byte[] bytes, int from, int to) {
    return units.count(bytes, from, to, dialect.terminator());
  }

  @Override
  public String unfinished(String otherwise) {
    return dialect.hasMultiLineRows() ? OPEN_QUOTE : otherwise;
  }

  @Override
  public String whyEndless() {
    return dialect.hasMultiLineRows() ? "a quote is never closed, or " : "";
  }

  @Override
  public void writeCounted(long count, ByteSource record, ByteSink out) {
    if (dialect.format() == Format.JSONL) {
      byte[] line = new byte[Math.toIntExact(record.length())];
      record.read(0, line, 0, line.length);
      out.write(withCountMember(line, count));
    } else {
      out.write(
          units.encode(dialect.hasCells() ? Long.toString(count) : RecordFormat.countLabel(count)));
      out.write(separator);
      record.copyTo(out);
    }
  }

  /** An object gets a last member; any other value is wrapped in one. */
  private byte[] withCountMember(byte[] line, long count) {
    // Every byte survives a round trip through Latin-1, valid or not.
    String text =
        LosslessText.decode(
            line, 0, line.length, units == CodeUnits.BYTES ? ISO_8859_1 : dialect.charset());
    String value = text.stripTrailing();
    String open =
        value.endsWith("}") ? value.substring(0, value.length() - 1) : "{\"value\":" + value;
    String comma = open.strip().equals("{") ? "" : ",";
    return units.encode(open + comma + "\"count\":" + count + "}" + text.substring(value.length()));
  }
}
