package dev.shardsort.parquet.write;

import dev.shardsort.parquet.format.PageBuffer;
import dev.shardsort.parquet.format.Words;

/** Writes numbers in Parquet's mix of repeated and bit-packed runs. */
final class RleEncoder {
  /** Numbers are packed in groups of this many. */
  private static final int GROUP = 8;

  /** The longest packed run whose header takes one byte. Some readers expect no longer. */
  private static final int MAX_PACKED = 63 * GROUP;

  /** A repeated run costs two headers and its value, so it must stand for about this many bits. */
  private static final int LEAST_REPEATED_BITS = 32;

  private RleEncoder() {}

  static void encode(int[] numbers, int count, int width, PageBuffer out) {
    int leastRepeats = Math.max(GROUP, LEAST_REPEATED_BITS / width);
    int packedFrom = 0;
    for (int at = 0; at < count; ) {
      int end = at + 1;
      if (at + leastRepeats <= count && numbers[at + leastRepeats - 1] == numbers[at]) {
        while (end < count && numbers[end] == numbers[at]) {
          end++;
        }
      }
      if (end - at >= leastRepeats) {
        packedRuns(numbers, packedFrom, at, width, out);
        repeatedRun(numbers[at], end - at, width, out);
        packedFrom = end;
        at = end;
      } else {
        at += GROUP;
      }
    }
    packedRuns(numbers, packedFrom, count, width, out);
  }

  static void repeatedRun(int number, int count, int width, PageBuffer out) {
    out.putVarint((long) count << 1);
    out.putFixed(number, (width + 7) / Byte.SIZE);
  }

  /** Packs numbers, lowest bit first, into exactly so many bytes. */
  static void pack(int[] numbers, int from, int to, int width, int length, PageBuffer out) {
    byte[] bytes = out.reserve(length);
    int at = out.length();
    long bits = 0;
    int held = 0;
    for (int i = from; i < to; i++) {
      bits |= (long) numbers[i] << held;
      held += width;
      if (held >= Integer.SIZE) {
        Words.set(bytes, at, bits);
        at += Integer.BYTES;
        bits >>>= Integer.SIZE;
        held -= Integer.SIZE;
      }
    }
    for (int end = out.length() + length; at < end; at += Long.BYTES, bits = 0) {
      Words.set(bytes, at, bits);
    }
    out.setLength(out.length() + length);
  }

  private static void packedRuns(int[] numbers, int from, int to, int width, PageBuffer out) {
    for (int at = from; at < to; at += MAX_PACKED) {
      int end = Math.min(to, at + MAX_PACKED);
      int groups = (end - at + GROUP - 1) / GROUP;
      out.put(groups << 1 | 1);
      pack(numbers, at, end, width, groups * width, out);
    }
  }
}
