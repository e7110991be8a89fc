package dev.shardsort.support.bytes;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches padded arrays eight bytes at a time. */
public final class ByteSearch {
  /** The bytes that {@link #matchBits} looks at. */
  public static final int BLOCK_BYTES = Long.SIZE;

  /** Multiplying by this moves the top bits of all eight bytes into the top byte. */
  private static final long GATHER_TOP_BITS = 0x0002040810204081L;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH_BYTE = 0x0101010101010101L;
  private static final long LOW_BITS = 0x7f7f7f7f7f7f7f7fL;

  private ByteSearch() {}

  /**
   * The top bit of each of the eight bytes from {@code at} that equals the value; the first is
   * lowest.
   */
  public static long matches(byte[] bytes, int at, byte value) {
    return matches(word(bytes, at), value);
  }

  /** The top bit of each byte of a word that equals the value. */
  public static long matches(long word, byte value) {
    long difference = word ^ (value & 0xffL) * EACH_BYTE;
    return ~(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS);
  }

  /**
   * The top bit of each byte of a word that differs from an ASCII value. Where one word is searched
   * for several values, this takes fewer steps than {@link #matches}.
   */
  public static long differsFromAscii(long word, byte value) {
    return ((((word & LOW_BITS) ^ value * EACH_BYTE) + LOW_BITS) | word) & ~LOW_BITS;
  }

  /** Eight bytes, of which the first is lowest. */
  public static long word(byte[] bytes, int at) {
    return (long) WORD.get(bytes, at);
  }

  /** A word's matches as eight bits. */
  public static long bits(long matches) {
    return (matches * GATHER_TOP_BITS) >>> (Long.SIZE - Byte.SIZE);
  }

  /** Which of the eight bytes the first match is. */
  public static int first(long matches) {
    return Long.numberOfTrailingZeros(matches) >>> 3;
  }

  /** Where the value first stands, or {@code to}. */
  public static int indexOf(byte[] bytes, int from, int to, byte value) {
    // Most cells end within two words, so the processor seldom has to guess how often this loops.
    for (int at = from; at < to; at += 2 * Long.BYTES) {
      long matchBits = matchBits16(bytes, at, value);
      if (matchBits != 0) {
        return Math.min(to, at + Long.numberOfTrailingZeros(matchBits));
      }
    }
    return to;
  }

  /** Bit i says whether byte i of the {@value #BLOCK_BYTES} from {@code at} equals the value. */
  public static long matchBits(byte[] bytes, int at, byte value) {
    return matchBits32(bytes, at, value) | matchBits32(bytes, at + 32, value) << 32;
  }

  /** One bit for each of 32 bytes that equals the value. */
  private static long matchBits32(byte[] bytes, int at, byte value) {
    return matchBits16(bytes, at, value) | matchBits16(bytes, at + 16, value) << 16;
  }

  private static long matchBits16(byte[] bytes, int at, byte value) {
    return bits(matches(bytes, at, value))
        | bits(matches(bytes, at + Long.BYTES, value)) << Byte.SIZE;
  }
}
