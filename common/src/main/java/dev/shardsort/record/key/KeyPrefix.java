package dev.shardsort.record.key;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Reads the next five bytes of a key, from any depth, as a number that compares the way the key
 * does.
 *
 * <p>A prefix holds five bytes, padded with zeros, and below them three bits. Those say how many of
 * the bytes belong to the key, or that the key goes on. So "ab" comes before "ab\0", and equal
 * prefixes of keys that end there mean equal keys. The 43 bits leave room in a long for an index.
 */
public final class KeyPrefix {
  /** The key bytes in a prefix. */
  public static final int BYTES = 5;

  /** The width of a prefix. */
  public static final int BITS = BYTES * Byte.SIZE + 3;

  private static final int MORE = BYTES + 1;
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private KeyPrefix() {}

  /** The prefix at {@code from} of a key that ends at {@code to}, in a padded array. */
  public static long read(byte[] bytes, int from, int to) {
    int length = Math.min(to - from, MORE);
    long real = (long) WORD.get(bytes, from) & ~(-1L >>> (length << 3));
    return real >>> (Long.SIZE - BYTES * Byte.SIZE) << 3 | length;
  }

  /** Whether the key goes on after this prefix. */
  public static boolean continues(long prefix) {
    return (prefix & 7) == MORE;
  }

  /** How many of their first {@code limit} bytes two keys in padded arrays share. */
  public static int sharedBytes(byte[] a, int aFrom, byte[] b, int bFrom, int limit) {
    for (int at = 0; at < limit; at += Long.BYTES) {
      long difference = (long) WORD.get(a, aFrom + at) ^ (long) WORD.get(b, bFrom + at);
      if (difference != 0) {
        return Math.min(limit, at + (Long.numberOfLeadingZeros(difference) >>> 3));
      }
    }
    return limit;
  }
}
