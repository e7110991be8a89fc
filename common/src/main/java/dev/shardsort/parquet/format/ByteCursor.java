package dev.shardsort.parquet.format;

import java.util.Arrays;

/** Reads on through a range of a padded array, and fails at its end. */
public final class ByteCursor {
  private final byte[] bytes;
  private final int end;
  private int at;
  private boolean overrun;

  public ByteCursor(byte[] bytes, int from, int to) {
    this.bytes = bytes;
    this.at = from;
    this.end = to;
  }

  /** All of an array, which need not be padded. */
  public static ByteCursor of(byte[] bytes) {
    return new ByteCursor(Words.padded(bytes), 0, bytes.length);
  }

  public byte[] bytes() {
    return bytes;
  }

  public int position() {
    return at;
  }

  public int remaining() {
    return end - at;
  }

  /** Whether it has failed for want of bytes. */
  boolean wasOverrun() {
    return overrun;
  }

  /** Passes so many bytes, and returns where they start. */
  public int take(long count) {
    if (count < 0 || count > end - at) {
      overrun = true;
      throw ParquetException.damaged("its data ends too soon");
    }
    at += (int) count;
    return at - (int) count;
  }

  /** Passes so many bytes, and returns a cursor for them. */
  public ByteCursor slice(long count) {
    int from = take(count);
    return new ByteCursor(bytes, from, at);
  }

  public byte[] copy(long count) {
    int from = take(count);
    return Arrays.copyOfRange(bytes, from, at);
  }

  public int nextByte() {
    return bytes[take(1)] & 0xff;
  }

  /** An unsigned number of up to eight bytes. */
  public long fixed(int width) {
    return width == 0 ? 0 : Words.get(bytes, take(width), width);
  }

  public long varint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int part = nextByte();
      value |= (part & 0x7fL) << shift;
      if (part < 0x80) {
        return value;
      }
    }
    throw ParquetException.damaged("a number does not end");
  }

  public long zigzag() {
    long value = varint();
    return value >>> 1 ^ -(value & 1);
  }
}
