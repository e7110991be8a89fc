package dev.shardsort.posix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;

/**
 * Builds the collation key of ASCII text from the keys of its single characters, many times faster
 * than strxfrm. A glibc key has four levels with a separator between them, and each level holds the
 * weights of all characters. One instance serves one thread.
 *
 * <p>The constructor checks the key of every pair of characters against strxfrm's. A character that
 * starts a digraph, as c does in Czech, fails that check, and text that holds it is left to
 * strxfrm.
 */
final class AsciiKeys {
  /** What {@link #build} returns for text that it leaves to strxfrm. */
  static final int UNKNOWN = -1;

  private static final int LEVELS = 4;
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** A long holds a character's weights at one level, and in its top byte their length. */
  private static final int LENGTH_SHIFT = 56;

  private static final int MAX_WEIGHT_BYTES = 7;

  /** Longer text is rare, and is not worth buffers for its largest possible key. */
  private static final int MAX_TEXT_BYTES = 1 << 13;

  private static final int LEVEL_BYTES = MAX_TEXT_BYTES * MAX_WEIGHT_BYTES + Long.BYTES;

  /** Each byte's weights at the four levels. The second's are all equal, and only counted. */
  private final long[] weights = new long[256 * LEVELS];

  /** For each byte, -1 if it is read backward at the second level, else 0. */
  private final int[] backward = new int[256];

  private final boolean[] known = new boolean[256];
  private final byte plainWeight;
  private final byte[] key = new byte[LEVELS * LEVEL_BYTES];
  private final byte[] third = new byte[LEVEL_BYTES];
  private final byte[] fourth = new byte[LEVEL_BYTES];

  /** {@code slowKey} makes a key with strxfrm. Its strings hold one byte in each character. */
  AsciiKeys(UnaryOperator<String> slowKey, IntPredicate isBackward) {
    String[] ofLetter = levels(slowKey.apply("b"));
    String plain = ofLetter.length == LEVELS && ofLetter[1].length() == 1 ? ofLetter[1] : "";
    plainWeight = plain.isEmpty() ? 0 : (byte) plain.charAt(0);
    for (char character = 1; character <= Byte.MAX_VALUE && !plain.isEmpty(); character++) {
      known[character] = learn(character, levels(slowKey.apply(String.valueOf(character))), plain);
      backward[character] = isBackward.test(character) ? -1 : 0;
    }
    for (char first = 1; first <= Byte.MAX_VALUE; first++) {
      for (char second = 1; second <= Byte.MAX_VALUE; second++) {
        int length = build(new byte[] {(byte) first, (byte) second}, 0, 2);
        if (length != UNKNOWN) {
          known[first] =
              new String(key, 0, length, ISO_8859_1).equals(slowKey.apply("" + first + second));
        }
      }
    }
  }

  /** Makes a key, as {@link StrcollKeys#transform} does, and returns its length. */
  int build(byte[] text, int from, int to) {
    if (from == to || to - from > MAX_TEXT_BYTES) {
      return UNKNOWN;
    }
    int firstLength = 0;
    int secondLength = 0;
    int thirdLength = 0;
    int fourthLength = 0;
    int last = 0;
    int lastButOne = 0;
    for (int at = from; at < to; at++) {
      int character = text[at] & 0xff;
      if (!known[character]) {
        return UNKNOWN;
      }
      firstLength = append(key, firstLength, weights[LEVELS * character]);
      thirdLength = append(third, thirdLength, weights[LEVELS * character + 2]);
      fourthLength = append(fourth, fourthLength, weights[LEVELS * character + 3]);
      int count = (int) weights[LEVELS * character + 1];
      secondLength += count - (lastButOne & ~backward[character]);
      lastButOne = last & backward[character];
      last = count & backward[character];
    }
    key[firstLength++] = StrcollKeys.LEVEL_SEPARATOR;
    Arrays.fill(key, firstLength, firstLength + secondLength, plainWeight);
    return appendLevel(
        appendLevel(firstLength + secondLength, third, thirdLength), fourth, fourthLength);
  }

  byte[] key() {
    return key;
  }

  private static int append(byte[] level, int length, long packed) {
    WORD.set(level, length, packed);
    return length + (int) (packed >>> LENGTH_SHIFT);
  }

  private int appendLevel(int at, byte[] level, int length) {
    key[at] = StrcollKeys.LEVEL_SEPARATOR;
    System.arraycopy(level, 0, key, at + 1, length);
    return at + 1 + length;
  }

  private boolean learn(int character, String[] levels, String plain) {
    if (levels.length != LEVELS
        || !levels[1].equals(plain.repeat(levels[1].length()))
        || Arrays.stream(levels).anyMatch(level -> level.length() > MAX_WEIGHT_BYTES)) {
      return false;
    }
    for (int level = 0; level < LEVELS; level++) {
      byte[] bytes = Arrays.copyOf(levels[level].getBytes(ISO_8859_1), Long.BYTES);
      long length = levels[level].length();
      weights[LEVELS * character + level] =
          level == 1 ? length : (long) WORD.get(bytes, 0) | length << LENGTH_SHIFT;
    }
    return true;
  }

  /** The last level may itself hold the separator's byte. */
  private static String[] levels(String key) {
    return key.split(String.valueOf((char) StrcollKeys.LEVEL_SEPARATOR), LEVELS);
  }
}
