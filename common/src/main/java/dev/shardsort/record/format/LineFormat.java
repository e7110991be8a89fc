package dev.shardsort.record.format;

import static dev.shardsort.support.bytes.ByteSearch.BLOCK_BYTES;

import dev.shardsort.support.bytes.ByteSearch;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.CodeUnits;

/** Records that end in one given byte. Every other byte, CR and NUL too, is data. */
public record LineFormat(byte terminator) implements RecordFormat {
  /** A cut nearly always finds its line end in the first read of this size. */
  private static final int FIRST_PROBE_BYTES = 512;

  private static final int MAX_PROBE_BYTES = 1 << 18;

  @Override
  public int frame(byte[] bytes, int from, int to, int[] bounds) {
    int count = 0;
    bounds[0] = from;
    int at = from;
    for (; at + BLOCK_BYTES <= to && count + BLOCK_BYTES < bounds.length; at += BLOCK_BYTES) {
      count = frameBlock(bytes, at, bounds, count);
    }
    while (count < bounds.length - 1 && (at = ByteSearch.indexOf(bytes, at, to, terminator)) < to) {
      bounds[++count] = ++at;
    }
    return count;
  }

  @Override
  public BoundaryFinder boundaries(ByteSource input) {
    return (known, wanted) -> endOfLine(input, wanted);
  }

  @Override
  public long endOfWholeRecords(ByteSource file, long from) {
    return CodeUnits.BYTES.afterLast(file, from, (char) terminator);
  }

  @Override
  public byte[] missingEnding(String name, long length, byte[] tail) {
    boolean whole = length == 0 || tail[tail.length - 1] == terminator;
    return whole ? new byte[0] : new byte[] {terminator};
  }

  @Override
  public int countLines(byte[] bytes, int from, int to) {
    return CodeUnits.BYTES.count(bytes, from, to, (char) terminator);
  }

  @Override
  public boolean mayEndRecord(byte[] bytes, int from, int to) {
    for (int at = from; at < to; at++) {
      if (bytes[at] == terminator) {
        return true;
      }
    }
    return false;
  }

  /**
   * Writes two boundaries at a time, real or not, since a test of how many there are would be
   * mispredicted. Those that are not real lie beyond the count returned.
   */
  private int frameBlock(byte[] bytes, int at, int[] bounds, int count) {
    long ends = ByteSearch.matchBits(bytes, at, terminator);
    int found = Long.bitCount(ends);
    int next = count;
    do {
      bounds[++next] = at + Long.numberOfTrailingZeros(ends) + 1;
      ends &= ends - 1;
      bounds[++next] = at + Long.numberOfTrailingZeros(ends) + 1;
      ends &= ends - 1;
    } while (ends != 0);
    return count + found;
  }

  private long endOfLine(ByteSource input, long inside) {
    int[] bounds = new int[2];
    int probeBytes = FIRST_PROBE_BYTES;
    for (long position = inside; position < input.length(); ) {
      byte[] probe = new byte[probeBytes + PADDING];
      int length = input.readUpTo(position, probe, probeBytes);
      if (frame(probe, 0, length, bounds) > 0) {
        return position + bounds[1];
      }
      position += length;
      probeBytes = Math.min(MAX_PROBE_BYTES, probeBytes * 4);
    }
    return input.length();
  }
}
