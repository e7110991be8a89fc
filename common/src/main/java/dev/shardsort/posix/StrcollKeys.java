package dev.shardsort.posix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keys that compare as strcoll does, which is what GNU sort, comm and join call. One instance
 * serves one thread.
 *
 * <p>They are strxfrm's keys, corrected for a bug in glibc. At the second level of a key, which
 * holds accents, glibc reads runs of digits and punctuation backward. If a letter follows such a
 * run, strcoll skips the run's last character but one, and strxfrm does not. So only strcoll puts
 * "1,B" before "1b". Where the C library has this bug, the second level is made from the text
 * without the skipped characters.
 */
public final class StrcollKeys {
  static final byte LEVEL_SEPARATOR = 1;

  /** {@link AsciiKeys} is set up after this much text, which takes as long as that setup. */
  private static final long LEARN_AFTER_BYTES = 1 << 19;

  private final NativeLocale locale;
  private final NativeLocale.Transformer whole;
  private final NativeLocale.Transformer shortened;
  private final boolean utf8;
  private final boolean skips;
  private final Kind[] asciiKinds = new Kind[0x80];
  private final Map<String, Kind> otherKinds = new HashMap<>();
  private byte[] kept = new byte[0];
  private int keptLength;
  private int skippedWeights;
  private boolean uniform;
  private byte[] key = new byte[0];
  private @Nullable AsciiKeys ascii;
  private long transformedBytes;

  /**
   * How a character counts at the second level.
   *
   * @param weights how many weights it has there
   * @param plain whether all of them are that of an unaccented letter
   */
  private record Kind(boolean backward, int weights, boolean plain) {}

  public StrcollKeys(NativeLocale locale, boolean utf8) {
    this.locale = locale;
    this.utf8 = utf8;
    this.whole = locale.newTransformer();
    this.shortened = locale.newTransformer();
    this.skips =
        Integer.signum(locale.compare(bytes("1b"), bytes("1,B")))
            != Integer.signum(Arrays.compareUnsigned(keyOf("1b"), keyOf("1,B")));
  }

  /** Makes a key and returns its length. Neither the text nor the key has zero bytes. */
  public int transform(byte[] text, int from, int to) {
    if (ascii == null && (transformedBytes += to - from) > LEARN_AFTER_BYTES) {
      ascii =
          new AsciiKeys(
              this::slowKey, character -> skips && probe(Character.toString(character)).backward);
    }
    int length = ascii == null ? AsciiKeys.UNKNOWN : ascii.build(text, from, to);
    if (length == AsciiKeys.UNKNOWN) {
      return transformSlowly(text, from, to);
    }
    key = requireNonNull(ascii).key();
    return length;
  }

  /** The last key, which the next call overwrites. */
  public byte[] key() {
    return key;
  }

  private String slowKey(String text) {
    int length = transformSlowly(bytes(text), 0, text.length());
    return new String(key, 0, length, ISO_8859_1);
  }

  private int transformSlowly(byte[] text, int from, int to) {
    if (skips) {
      dropSkipped(text, from, to);
    }
    int length = whole.transform(text, from, to);
    key = whole.key();
    if (!skips || skippedWeights == 0) {
      return length;
    }
    int start = afterLevel(key, 0, length);
    int end = afterLevel(key, start, length) - 1;
    int newEnd = end - skippedWeights;
    if (!uniform) {
      int shortLength = shortened.transform(kept, 0, keptLength);
      int shortStart = afterLevel(shortened.key(), 0, shortLength);
      int count =
          Math.min(
              end - start, afterLevel(shortened.key(), shortStart, shortLength) - 1 - shortStart);
      System.arraycopy(shortened.key(), shortStart, key, start, count);
      newEnd = start + count;
    }
    System.arraycopy(key, end, key, newEnd, length - end);
    return length - (end - newEnd);
  }

  /**
   * Copies the text without the characters that strcoll skips, and counts their weights. If all
   * weights are equal, that count is enough to correct the key without a second strxfrm.
   */
  private void dropSkipped(byte[] text, int from, int to) {
    if (kept.length < to - from) {
      kept = new byte[to - from];
    }
    keptLength = 0;
    skippedWeights = 0;
    uniform = true;
    int copied = from;
    int last = -1;
    int lastButOne = -1;
    for (int at = from, next; at < to; at = next) {
      next = endOfCharacter(text, at, to);
      Kind kind = kind(text, at, next);
      uniform &= kind.plain;
      if (!kind.backward && lastButOne >= 0) {
        skippedWeights += kind(text, lastButOne, last).weights;
        keep(text, copied, lastButOne);
        copied = last;
      }
      lastButOne = kind.backward ? last : -1;
      last = kind.backward ? at : -1;
    }
    keep(text, copied, to);
  }

  private void keep(byte[] text, int from, int to) {
    System.arraycopy(text, from, kept, keptLength, to - from);
    keptLength += to - from;
  }

  private int endOfCharacter(byte[] text, int from, int to) {
    int length = utf8 && text[from] < 0 ? Integer.numberOfLeadingZeros(~text[from] << 24) : 1;
    int end = from + 1;
    while (end < Math.min(to, from + length) && (text[end] & 0xc0) == 0x80) {
      end++;
    }
    return end == from + length ? end : from + 1;
  }

  private Kind kind(byte[] text, int from, int to) {
    if (text[from] < 0) {
      return otherKinds.computeIfAbsent(new String(text, from, to - from, ISO_8859_1), this::probe);
    }
    if (asciiKinds[text[from]] == null) {
      asciiKinds[text[from]] = probe(String.valueOf((char) text[from]));
    }
    return asciiKinds[text[from]];
  }

  /**
   * Finds out how a character c counts, by comparing "1cb" with "1,cb". strcoll skips the 1 of the
   * first if c is read backward, and the 1 of the second if it is not.
   */
  private Kind probe(String character) {
    String rest = character + "b";
    int ifBackward = Arrays.compareUnsigned(secondLevel(rest), secondLevel("1" + rest));
    int actual = locale.compare(bytes("1" + rest), bytes("1," + rest));
    byte[] weights = secondLevel(character);
    return new Kind(
        Integer.signum(actual) == Integer.signum(ifBackward),
        weights.length,
        Arrays.equals(weights, secondLevel("b".repeat(weights.length))));
  }

  private byte[] secondLevel(String text) {
    byte[] all = keyOf(text);
    int start = afterLevel(all, 0, all.length);
    return Arrays.copyOfRange(all, start, Math.max(start, afterLevel(all, start, all.length) - 1));
  }

  private byte[] keyOf(String text) {
    int length = shortened.transform(bytes(text), 0, text.length());
    return Arrays.copyOf(shortened.key(), length);
  }

  private static int afterLevel(byte[] key, int from, int to) {
    int at = from;
    while (at < to && key[at] != LEVEL_SEPARATOR) {
      at++;
    }
    return Math.min(to, at + 1);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }
}
