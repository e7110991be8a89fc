package dev.shardsort.parquet.format;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.ByteSink;
import java.util.Arrays;

/** A growing, padded array of bytes, with the numbers that Parquet writes. */
public final class PageBuffer implements ByteSink {
  private static final int FIRST_BYTES = 64;
  private static final int MAX_BYTES = Integer.MAX_VALUE - 64;

  private byte[] bytes = new byte[FIRST_BYTES];
  private int length;

  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return length;
  }

  /** For a caller that has written into the array, or wants to drop its end. */
  public void setLength(int newLength) {
    length = newLength;
  }

  /** Empties it, and lets go of an array that is larger than this. */
  public void clear(int keptBytes) {
    length = 0;
    bytes = bytes.length > keptBytes ? new byte[FIRST_BYTES] : bytes;
  }

  /** The array, with room for so many more bytes. */
  public byte[] reserve(long more) {
    if (length + more + Words.PADDING > bytes.length) {
      grow(length + more + Words.PADDING);
    }
    return bytes;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, length);
  }

  @Override
  public void write(byte[] source, int offset, int count) {
    System.arraycopy(source, offset, reserve(count), length, count);
    length += count;
  }

  public void put(int value) {
    reserve(1)[length++] = (byte) value;
  }

  /** The lowest bytes of a number, lowest first. */
  public void putFixed(long value, int width) {
    Words.set(reserve(width), length, value);
    length += width;
  }

  public void putVarint(long value) {
    long rest = value;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      put((int) rest | 0x80);
    }
    put((int) rest);
  }

  void putZigzag(long value) {
    putVarint(value << 1 ^ value >> (Long.SIZE - 1));
  }

  private void grow(long wanted) {
    if (wanted > MAX_BYTES) {
      throw SortException.input("a page or the metadata of the output would exceed 2 GiB");
    }
    bytes =
        Arrays.copyOf(bytes, (int) Math.min(MAX_BYTES, Math.max(wanted, bytes.length * 3L / 2)));
  }
}
