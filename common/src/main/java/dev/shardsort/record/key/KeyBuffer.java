package dev.shardsort.record.key;

import dev.shardsort.SortException;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.ByteSearch;
import dev.shardsort.support.bytes.ByteSink;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A growing, padded array of bytes, with the encodings that several kinds of key share. */
public final class KeyBuffer implements ByteSink {
  private static final int MAX_BYTES = Integer.MAX_VALUE - 64;

  /** Counts below this take one byte. */
  private static final int LONG_COUNT = 0x7e;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private byte[] bytes = new byte[64];
  private int length;
  private final List<Anomaly> anomalies = new ArrayList<>();

  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return length;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, length);
  }

  /** Says what is doubtful about the record that is being encoded. */
  public void mark(Anomaly anomaly) {
    anomalies.add(anomaly);
  }

  /** The anomalies marked so far. The caller that counts them clears the list. */
  public List<Anomaly> anomalies() {
    return anomalies;
  }

  /** Drops all but the first bytes, or takes in those that the caller has put in reserved room. */
  public void truncate(int newLength) {
    length = newLength;
  }

  /** Makes room for this many more bytes. */
  public void reserve(long more) {
    if (length + more + RecordFormat.PADDING > bytes.length) {
      grow(length + more + RecordFormat.PADDING);
    }
  }

  public void put(int value) {
    reserve(1);
    bytes[length++] = (byte) value;
  }

  public void put(byte[] source, int from, int to) {
    reserve(to - from);
    System.arraycopy(source, from, bytes, length, to - from);
    length += to - from;
  }

  @Override
  public void write(byte[] source, int offset, int count) {
    put(source, offset, offset + count);
  }

  /** Appends the lowest {@code count} bytes of a number, one to eight, highest first. */
  public void putBytes(long value, int count) {
    reserve(Long.BYTES);
    WORD.set(bytes, length, value << ((Long.BYTES - count) * Byte.SIZE));
    length += count;
  }

  /** Appends a count, ordered by size. Its first byte is {@code base} plus at most 0x7e. */
  public void putCount(int base, int count) {
    put(base + Math.min(count, LONG_COUNT));
    if (count >= LONG_COUNT) {
      putBytes(count, Integer.BYTES);
    }
  }

  /** Appends bytes, keeping their order. A zero ends them, so bytes 0 and 1 are escaped. */
  public void putText(byte[] text, int from, int to) {
    reserve(to - from + 1L);
    int at = from;
    // Copies eight bytes at a time until one needs an escape. Excess bytes land in the padding.
    while (at < to && at + Long.BYTES <= text.length) {
      int part = Math.min(Long.BYTES, to - at);
      if (ByteSearch.first(
              ByteSearch.matches(text, at, (byte) 0) | ByteSearch.matches(text, at, (byte) 1))
          < part) {
        break;
      }
      WORD.set(bytes, length, (long) WORD.get(text, at));
      length += part;
      at += part;
    }
    for (; at < to; at++) {
      byte value = text[at];
      if ((value & 0xfe) == 0) {
        reserve(to - at + 2L);
        bytes[length++] = 1;
        value++;
      }
      bytes[length++] = value;
    }
    bytes[length++] = 0;
  }

  /**
   * Makes a range the key's {@link Groups group}: escapes its zeros, keeping its order, and ends it
   * with one.
   */
  public void markGroup(int from, int to) {
    int added = 1;
    for (int at = from; at < to; at++) {
      added += (bytes[at] & 0xfe) == 0 ? 1 : 0;
    }
    reserve(added);
    System.arraycopy(bytes, to, bytes, to + added, length - to);
    length += added;
    int next = to + added;
    bytes[--next] = 0;
    for (int at = to; next > at; ) {
      byte value = bytes[--at];
      if ((value & 0xfe) == 0) {
        bytes[--next] = (byte) (value + 1);
        value = 1;
      }
      bytes[--next] = value;
    }
  }

  /** Puts a byte before those from an index on. */
  public void insert(int at, int value) {
    reserve(1);
    System.arraycopy(bytes, at, bytes, at + 1, length++ - at);
    bytes[at] = (byte) value;
  }

  /** Puts the content of another buffer before the bytes from an index on. */
  public void insert(int at, KeyBuffer other) {
    reserve(other.length);
    System.arraycopy(bytes, at, bytes, at + other.length, length - at);
    System.arraycopy(other.bytes, 0, bytes, at, other.length);
    length += other.length;
  }

  /** Reverses the order of what has been written since {@code from}. */
  public void invert(int from) {
    // This may also invert some of the padding, which does no harm.
    for (int at = from; at < length; at += Long.BYTES) {
      WORD.set(bytes, at, ~(long) WORD.get(bytes, at));
    }
  }

  private void grow(long wanted) {
    if (wanted > MAX_BYTES) {
      throw SortException.input("a record and its key together exceed 2 GiB");
    }
    bytes =
        Arrays.copyOf(
            bytes, (int) Math.min(MAX_BYTES, Math.max(wanted, bytes.length + bytes.length / 4L)));
  }
}
