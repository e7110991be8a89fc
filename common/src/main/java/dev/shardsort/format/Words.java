package dev.shardsort.format;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches padded arrays eight bytes at a time. */
public final class Words {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH_BYTE = 0x0101010101010101L;
  private static final long LOW_BITS = 0x7f7f7f7f7f7f7f7fL;

  private Words() {}

  /**
   * The top bit of each of the eight bytes from {@code at} that equals the value; the first is
   * lowest.
   */
  public static long matches(byte[] bytes, int at, byte value) {
    long word = (long) WORD.get(bytes, at) ^ (value & 0xffL) * EACH_BYTE;
    return ~(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS);
  }

  /** Which of the eight bytes the first match is. */
  public static int first(long matches) {
    return Long.numberOfTrailingZeros(matches) >>> 3;
  }

  /** Where the value first stands, or {@code to}. */
  public static int indexOf(byte[] bytes, int from, int to, byte value) {
    for (int at = from; at < to; at += Long.BYTES) {
      long matches = matches(bytes, at, value);
      if (matches != 0) {
        return Math.min(to, at + first(matches));
      }
    }
    return to;
  }
}
