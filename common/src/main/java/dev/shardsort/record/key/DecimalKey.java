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
  private final byte decimalPoint;
  private final int separator;
  private final KeyBuffer plain = new KeyBuffer();

  /** With {@code ranksSuffix}, a size's suffix decides before its digits do. */
  DecimalKey(boolean ranksSuffix, PosixLocale locale) {
    this.ranksSuffix = ranksSuffix;
    this.decimalPoint = locale.decimalPoint();
    this.separator = locale.thousandsSeparator();
  }

  @Override
  public void encode(byte[] text, int from, int to, KeyBuffer key) {
    int start = Ascii.skipBlanks(text, from, to);
    boolean negative = start < to && text[start] == '-';
    int first = negative ? start + 1 : start;
    if (ranksSuffix) {
      int rank = rank(text, first, to);
      key.put(negative ? ZERO - rank : ZERO + rank);
    }
    if (decimalPoint == '.' && separator == PosixLocale.NO_SEPARATOR) {
      putNumber(text, first, to, negative, key);
    } else {
      copyWithoutSeparators(text, first, to);
      putNumber(plain.bytes(), 0, plain.length(), negative, key);
    }
  }

  @Override
  public int endOfValue(byte[] text, int from, int to) {
    int first = from < to && text[from] == '-' ? from + 1 : from;
    int end = endOfGroupedNumber(text, first, to);
    if (!hasDigitFrom('0', text, first, end)) {
      return from;
    }
    return ranksSuffix && suffixRank(text, end, to) > 0 ? end + 1 : end;
  }

  private static void putNumber(byte[] text, int from, int to, boolean negative, KeyBuffer key) {
    int first = Ascii.skipZeros(text, from, to);
    int point = Ascii.skipDigits(text, first, to);
    int last = point < to && text[point] == '.' ? Ascii.skipDigits(text, point + 1, to) : point;
    while (last > point && (text[last - 1] == '0' || text[last - 1] == '.')) {
      last--;
    }
    if (first == last) {
      key.put(ZERO);
      return;
    }
    int keyStart = key.length();
    key.putCount(ZERO + 1, point - first);
    putDigits(text, first, last, key);
    if (negative) {
      key.invert(keyStart);
    }
  }

  /** Before the decimal point a separator may stand anywhere. */
  private void copyWithoutSeparators(byte[] text, int from, int to) {
    plain.truncate(0);
    int at = from;
    for (; at < to && (Ascii.isDigit(text[at]) || text[at] == separator); at++) {
      if (text[at] != separator) {
        plain.put(text[at]);
      }
    }
    if (at < to && text[at] == decimalPoint) {
      plain.put('.');
      plain.put(text, at + 1, Ascii.skipDigits(text, at + 1, to));
    }
  }

  /** The rank of the number's suffix, such as K or M. Zero has rank 0, whatever its suffix. */
  private int rank(byte[] text, int from, int to) {
    int end = endOfGroupedNumber(text, from, to);
    return hasDigitFrom('1', text, from, end) ? suffixRank(text, end, to) : 0;
  }

  /** Where the number ends. A thousands separator belongs to it only between two digits. */
  private int endOfGroupedNumber(byte[] text, int from, int to) {
    int at = Ascii.skipDigits(text, from, to);
    while (at > from && at + 1 < to && text[at] == separator && Ascii.isDigit(text[at + 1])) {
      at = Ascii.skipDigits(text, at + 1, to);
    }
    return at < to && text[at] == decimalPoint ? Ascii.skipDigits(text, at + 1, to) : at;
  }

  private static int suffixRank(byte[] text, int at, int to) {
    return at == to ? 0 : text[at] == 'k' ? 1 : SUFFIXES.indexOf(text[at]) + 1;
  }

  private static boolean hasDigitFrom(char least, byte[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      if (text[at] >= least && text[at] <= '9') {
        return true;
      }
    }
    return false;
  }

  /**
   * Appends the digits at {@code from} as a whole number of any length, and returns where they end.
   * See {@link KeyBuffer#putCount} for {@code base}.
   */
  public static int putWhole(byte[] text, int from, int to, int base, KeyBuffer key) {
    int first = Ascii.skipZeros(text, from, to);
    int end = Ascii.skipDigits(text, first, to);
    key.putCount(base, end - first);
    key.put(text, first, end);
    return end;
  }

  /** Packs two digits to a byte, each plus one, so that the closing zero sorts before them. */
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
