package dev.shardsort.record.format;

import dev.shardsort.options.Dialect;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.ByteSearch;
import dev.shardsort.support.bytes.ByteSource;

/**
 * Records of a {@link Dialect}: lines in any supported encoding, whose cells may quote line ends.
 */
public final class RowFormat extends TextFormat {
  /** What is said of a quoted cell that has no proper end. */
  public static final String OPEN_QUOTE =
      "a quote is never closed; fix it, or use --escape '\\' if backslashes escape quotes, or --no-quotes if quotes mean nothing here";

  public RowFormat(Dialect dialect) {
    super(dialect);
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
  public long endOfWholeRecords(ByteSource file, long from) {
    return dialect.hasMultiLineRows()
        ? new RowBoundaryFinder(dialect, file).last(from)
        : units.afterLast(file, from, terminator);
  }

  @Override
  public void checkClosed(ByteSource input, long from, long to) {
    if (dialect.hasMultiLineRows()) {
      new RowBoundaryFinder(dialect, input).checkClosed(from, to);
    }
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
  public String unfinished(String otherwise) {
    return dialect.hasMultiLineRows() ? OPEN_QUOTE : otherwise;
  }

  @Override
  public String whyEndless() {
    return dialect.hasMultiLineRows() ? "a quote is never closed, or " : "";
  }
}
