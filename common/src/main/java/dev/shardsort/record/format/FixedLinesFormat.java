package dev.shardsort.record.format;

import dev.shardsort.options.Dialect;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.CodeUnits;

/**
 * {@code --record-lines}: each record has the same number of lines. Only counting can tell where
 * one starts.
 */
final class FixedLinesFormat extends TextFormat {
  private static final int FASTQ_LINES = 4;

  private final int count;

  FixedLinesFormat(Dialect dialect) {
    super(dialect);
    this.count = dialect.framing().lines();
  }

  @Override
  public int frame(byte[] bytes, int from, int to, int[] bounds) {
    bounds[0] = from;
    int records = 0;
    for (int at = from, lines = 0;
        records < bounds.length - 1 && (at = endOfLine(bytes, at, to)) <= to; ) {
      if (++lines == count) {
        bounds[++records] = at;
        lines = 0;
      }
    }
    return records;
  }

  @Override
  public BoundaryFinder boundaries(ByteSource input) {
    return new BoundaryFinder() {
      @Override
      public long after(long known, long wanted) {
        long end = walk(input, known, wanted);
        return end > wanted ? end : input.length();
      }

      @Override
      public long likelyAfter(long wanted) {
        return count == FASTQ_LINES && units == CodeUnits.BYTES
            ? likelyReadAfter(input, wanted)
            : -1;
      }
    };
  }

  @Override
  public long endOfWholeRecords(ByteSource file, long from) {
    return walk(file, from, Long.MAX_VALUE);
  }

  @Override
  public void checkClosed(ByteSource input, long from, long to) {
    long end = walk(input.slice(0, to), from, Long.MAX_VALUE);
    if (end < to) {
      throw new BadRecordException(end, unfinished(""));
    }
  }

  @Override
  public String unfinished(String otherwise) {
    return "the last record has fewer than the " + count + " lines of --record-lines";
  }

  /** From a boundary on: the first one after {@code wanted}, or else the last. */
  private long walk(ByteSource input, long boundary, long wanted) {
    byte[] chunk = new byte[CHUNK_BYTES + PADDING];
    long last = boundary;
    int lines = 0;
    for (long position = boundary;
        position < input.length() && last <= wanted;
        position += CHUNK_BYTES) {
      int length = input.readUpTo(position, chunk, CHUNK_BYTES);
      for (int at = 0; last <= wanted && (at = endOfLine(chunk, at, length)) <= length; ) {
        if (++lines == count) {
          last = position + at;
          lines = 0;
        }
      }
    }
    return last;
  }

  /**
   * A line of qualities may start with @ too, but then no line that starts with + is two below it.
   */
  private long likelyReadAfter(ByteSource input, long wanted) {
    byte[] chunk = new byte[CHUNK_BYTES + PADDING];
    int length = input.readUpTo(wanted, chunk, CHUNK_BYTES);
    for (int at = 0; (at = endOfLine(chunk, at, length)) < length; ) {
      int third = endOfLine(chunk, endOfLine(chunk, at, length), length);
      if (chunk[at] == '@' && third < length && chunk[third] == '+') {
        return wanted + at;
      }
    }
    return -1;
  }
}
