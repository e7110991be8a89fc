package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.ByteCursor;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.Words;
import java.util.Arrays;

/**
 * Reads numbers in Parquet's mix of repeated and bit-packed runs, as levels and dictionary ids are.
 */
final class RleDecoder {
  private final ByteCursor in;
  private final int width;
  private long left;
  private boolean isPacked;
  private int repeated;
  private int packedFrom;
  private long bit;
  private boolean wasOneRun;

  RleDecoder(ByteCursor in, int width) {
    ParquetException.check(width <= Integer.SIZE, "numbers are wider than 32 bits");
    this.in = in;
    this.width = width;
  }

  /**
   * Levels in the oldest encoding, which has no runs and the highest bit first. Their bytes are
   * rewritten.
   */
  static RleDecoder ofBitPacked(ByteCursor page, int width, int count) {
    RleDecoder levels = new RleDecoder(page.slice(0), width);
    byte[] bytes = page.bytes();
    levels.packedFrom = page.take(((long) count * width + 7) / Byte.SIZE);
    levels.isPacked = true;
    levels.left = count;
    // Eight levels fill whole bytes, and have at most seven bits each.
    for (int at = levels.packedFrom; at < page.position(); at += width) {
      long group = Long.reverseBytes(Words.get(bytes, at));
      long turned = 0;
      for (int i = 0; i < Byte.SIZE; i++) {
        turned |= ((group << (i * width)) >>> (Long.SIZE - width)) << (i * width);
      }
      for (int i = 0; i < width && at + i < page.position(); i++) {
        bytes[at + i] = (byte) (turned >>> (i * Byte.SIZE));
      }
    }
    return levels;
  }

  /** Reads exactly so many, and returns the largest as an unsigned number. */
  long read(int[] target, int count) {
    long largest = 0;
    for (int done = 0; done < count; ) {
      while (left == 0) {
        beginRun();
      }
      int end = done + (int) Math.min(left, count - done);
      if (isPacked) {
        largest = Math.max(largest, unpack(target, done, end));
      } else {
        Arrays.fill(target, done, end, repeated);
        largest = Math.max(largest, Integer.toUnsignedLong(repeated));
      }
      wasOneRun = done == 0 && !isPacked;
      left -= end - done;
      done = end;
    }
    return largest;
  }

  /** Whether the last read is known to have given nothing but this number. */
  boolean lastWere(int number) {
    return wasOneRun && repeated == number;
  }

  private long unpack(int[] target, int from, int to) {
    byte[] bytes = in.bytes();
    int start = packedFrom;
    int bits = width;
    long mask = (1L << bits) - 1;
    long next = bit;
    long largest = 0;
    for (int i = from; i < to; i++, next += bits) {
      long value = Words.get(bytes, start + (int) (next >>> 3)) >>> (next & 7) & mask;
      target[i] = (int) value;
      if (value > largest) {
        largest = value;
      }
    }
    bit = next;
    return largest;
  }

  private void beginRun() {
    long header = in.varint();
    ParquetException.check(header >>> Integer.SIZE == 0, "a run is too long");
    isPacked = (header & 1) != 0;
    left = header >>> 1;
    if (isPacked) {
      // Some writers leave out the end of the last run.
      long length = Math.min(left * width, in.remaining());
      left = width == 0 ? left * Byte.SIZE : length * Byte.SIZE / width;
      packedFrom = in.take(length);
      bit = 0;
    } else {
      repeated = (int) in.fixed((width + 7) / Byte.SIZE);
    }
  }
}
