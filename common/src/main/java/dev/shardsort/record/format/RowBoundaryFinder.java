package dev.shardsort.record.format;

import dev.shardsort.options.Dialect;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.CodeUnits;

/**
 * Finds where records start in the middle of a file whose cells may hold line ends.
 *
 * <p>Just after a line end a reader is either at a record's start or inside quotes. Both readings
 * are followed until they end a record at the same place, which is then a boundary whatever came
 * before. That takes a line or two. Only where no quote is near does it take reading from the last
 * known boundary.
 */
final class RowBoundaryFinder implements BoundaryFinder {
  private static final int PROBE_BYTES = 1 << 14;
  private static final int CHUNK_BYTES = 1 << 18;

  private final Dialect dialect;
  private final ByteSource input;
  private final byte[] chunk;

  RowBoundaryFinder(Dialect dialect, ByteSource input) {
    this.dialect = dialect;
    this.input = input;
    this.chunk = new byte[(int) Math.min(CHUNK_BYTES, input.length()) + RecordFormat.PADDING];
  }

  @Override
  public long after(long known, long wanted) {
    long start = aligned(wanted);
    if (!dialect.hasMultiLineRows()) {
      return follow(start, start);
    }
    long agreed = whereReadingsAgree(start);
    return agreed >= 0 ? agreed : follow(known, start);
  }

  @Override
  public long likelyAfter(long wanted) {
    long start = aligned(wanted);
    long agreed = whereReadingsAgree(start);
    if (agreed >= 0) {
      return agreed;
    }
    int length = (int) Math.min(PROBE_BYTES, input.length() - start);
    int end = afterLineEnd(length);
    return end <= length ? start + end : -1;
  }

  /** Fails if the text that starts at {@code from} has a quote still open at {@code to}. */
  void checkClosed(long from, long to) {
    long near = to - PROBE_BYTES;
    long agreed = near <= from ? -1 : whereReadingsAgree(near);
    QuoteScanner scanner = new QuoteScanner(dialect, false);
    pass(scanner, agreed >= 0 ? agreed : from, to);
    checkOutside(scanner);
  }

  /** The last boundary of the input, given that {@code known} is one. */
  long last(long known) {
    long near = aligned(input.length() - CHUNK_BYTES);
    long last = Math.max(known, near <= known ? -1 : whereReadingsAgree(near));
    QuoteScanner scanner = new QuoteScanner(dialect, false);
    for (long position = last; position < input.length(); position += CHUNK_BYTES) {
      int length = input.readUpTo(position, chunk, CHUNK_BYTES);
      for (int end = 0;
          (end = scanner.scan(chunk, end, length, position, true)) != QuoteScanner.NO_END; ) {
        last = position + end;
      }
    }
    return last;
  }

  /** Leaves the probe in the chunk. */
  private long whereReadingsAgree(long start) {
    int length = input.readUpTo(start, chunk, PROBE_BYTES);
    int afterLineEnd = afterLineEnd(length);
    if (!dialect.cells().quotesLineEnds()) {
      return afterLineEnd <= length ? start + afterLineEnd : -1;
    }
    QuoteScanner outside = new QuoteScanner(dialect, false);
    int outsideEnd = afterLineEnd;
    QuoteScanner inside = new QuoteScanner(dialect, true);
    int insideEnd = inside.scan(chunk, afterLineEnd, length, start, true);
    while (insideEnd != outsideEnd
        && insideEnd != QuoteScanner.NO_END
        && outsideEnd != QuoteScanner.NO_END) {
      if (outsideEnd < insideEnd) {
        outsideEnd = outside.scan(chunk, outsideEnd, length, start, true);
      } else {
        insideEnd = inside.scan(chunk, insideEnd, length, start, true);
      }
    }
    return insideEnd == outsideEnd && insideEnd != QuoteScanner.NO_END ? start + insideEnd : -1;
  }

  /** Reads from a boundary to {@code start}, and on to the end of the record there. */
  private long follow(long boundary, long start) {
    QuoteScanner scanner = new QuoteScanner(dialect, false);
    pass(scanner, boundary, start);
    for (long position = start; position < input.length(); position += PROBE_BYTES) {
      int length = input.readUpTo(position, chunk, PROBE_BYTES);
      int end = scanner.scan(chunk, 0, length, position, true);
      if (end != QuoteScanner.NO_END) {
        return position + end;
      }
    }
    checkOutside(scanner);
    return input.length();
  }

  private void pass(QuoteScanner scanner, long from, long to) {
    for (long position = from; position < to; position += CHUNK_BYTES) {
      int length = (int) Math.min(CHUNK_BYTES, to - position);
      input.read(position, chunk, 0, length);
      scanner.scan(chunk, 0, length, position, false);
    }
  }

  private long aligned(long position) {
    return position - position % dialect.units().width();
  }

  /**
   * After the chunk's first line end that cannot be an escaped one; beyond the length if there is
   * none.
   */
  private int afterLineEnd(int length) {
    CodeUnits units = dialect.units();
    int end = -units.width();
    do {
      end =
          units.find(
              chunk, end + units.width(), length, dialect.terminator(), dialect.terminator());
    } while (end < length && mayBeEscaped(end));
    return end + units.width();
  }

  private boolean mayBeEscaped(int end) {
    CodeUnits units = dialect.units();
    int before = end - units.width();
    before -= before >= 0 && units.at(chunk, before) == '\r' ? units.width() : 0;
    return dialect.cells().escapes()
        && (before < 0 || units.at(chunk, before) == dialect.cells().escape());
  }

  private static void checkOutside(QuoteScanner scanner) {
    if (scanner.isInside()) {
      throw new BadRecordException(scanner.openedAt(), RowFormat.OPEN_QUOTE);
    }
  }
}
