package dev.shardsort.record.key;

import dev.shardsort.support.bytes.Ascii;

/**
 * {@code -n} and {@code -h}: a decimal number of any length, exactly. Text that does not start with
 * one counts as zero.
 *
 * <p>The key is the number of digits before the point, then the digits two to a byte; all inverted
 * for a negative number.
 */
public final class DecimalKey implements KeyEncoder {
  private static final int ZERO = 0x80;
  private static final int DIGITS_PER_WORD = 16;
  private static final String SUFFIXES = "KMGTPEZY";

  private final boolean ranksSuffix;

  /** With {@code ranksSuffix}, a size's suffix decides before its digits do. */
  public DecimalKey(boolean ranksSuffix) {
    this.ranksSuffix = ranksSuffix;
  }

  @Override
  public void encode(byte[] text, int from, int to, KeyBuffer key) {
    int start = Ascii.skipBlanks(text, from, to);
    boolean negative = start < to && text[start] == '-';
    int first = Ascii.skipZeros(text, negative ? start + 1 : start, to);
    int point = Ascii.skipDigits(text, first, to);
    int end = point < to && text[point] == '.' ? Ascii.skipDigits(text, point + 1, to) : point;
    int last = end;
    while (last > point && (text[last - 1] == '0' || text[last - 1] == '.')) {
      last--;
    }
    if (first == last) {
      key.putBytes(ZERO << Byte.SIZE | ZERO, ranksSuffix ? 2 : 1);
      return;
    }
    if (ranksSuffix) {
      int rank = end == to ? 0 : text[end] == 'k' ? 1 : SUFFIXES.indexOf(text[end]) + 1;
      key.put(negative ? ZERO - rank : ZERO + rank);
    }
    int keyStart = key.length();
    key.putCount(ZERO + 1, point - first);
    putDigits(text, first, last, key);
    if (negative) {
      key.invert(keyStart);
    }
  }

  /** Digits count from one, so that the zero that ends them comes before any digit. */
  public static void putDigits(byte[] text, int from, int to, KeyBuffer key) {
    long packed = 0;
    int count = 0;
    for (int at = from; at < to; at++) {
      if (text[at] != '.') {
        packed = packed << 4 | (text[at] - '0' + 1);
        if (++count == DIGITS_PER_WORD) {
          key.putBytes(packed, Long.BYTES);
          count = 0;
        }
      }
    }
    key.putBytes(packed << (Byte.SIZE - 4 * (count & 1)), count / 2 + 1);
  }
}
