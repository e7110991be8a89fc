package dev.shardsort.parquet.format;

import dev.shardsort.record.format.RecordFormat;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Little-endian numbers in arrays that have {@link #PADDING} spare bytes. */
public final class Words {
  public static final int PADDING = RecordFormat.PADDING;

  /** The most that {@link #copyShort} copies. */
  public static final int SHORT_BYTES = 2 * Long.BYTES;

  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Words() {}

  public static long get(byte[] bytes, int at) {
    return (long) LONG.get(bytes, at);
  }

  /** A number of one to eight bytes. */
  public static long get(byte[] bytes, int at, int width) {
    return get(bytes, at) & -1L >>> (Long.SIZE - Byte.SIZE * width);
  }

  /** Writes eight bytes, so it may overwrite what follows a narrower number. */
  public static void set(byte[] bytes, int at, long value) {
    LONG.set(bytes, at, value);
  }

  /** Copies a short value, and the bytes that follow it. */
  public static void copyShort(byte[] source, int from, byte[] target, int at) {
    set(target, at, get(source, from));
    set(target, at + Long.BYTES, get(source, from + Long.BYTES));
  }

  /** The number of up to 64 bits that starts so many bits after a byte, lowest bit first. */
  public static long bits(byte[] bytes, int start, long bit, int width) {
    if (width == 0) {
      return 0;
    }
    int at = start + (int) (bit >>> 3);
    int shift = (int) bit & 7;
    long value = get(bytes, at) >>> shift;
    if (shift + width > Long.SIZE) {
      value |= (long) bytes[at + Long.BYTES] << (Long.SIZE - shift);
    }
    return value & -1L >>> (Long.SIZE - width);
  }

  /** The lowest bytes of a number. */
  public static byte[] toBytes(long value, int width) {
    byte[] bytes = new byte[Long.BYTES];
    set(bytes, 0, value);
    return Arrays.copyOf(bytes, width);
  }

  public static byte[] padded(byte[] bytes) {
    return Arrays.copyOf(bytes, bytes.length + PADDING);
  }

  /** The bits that a number needs. */
  public static int width(int largest) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(largest);
  }
}
