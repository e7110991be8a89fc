package dev.shardsort.record.key;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.support.bytes.Ascii;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@code -g}: the number that C's {@code strtold} reads, rounded to x86's 80-bit long double. Text
 * that is no number comes first, then NaN, then numbers from minus to plus infinity.
 */
final class FloatKey implements KeyEncoder {
  private static final int NOT_A_NUMBER = 1;
  private static final int NAN = 2;
  private static final int NEGATIVE_NAN = 3;
  private static final int ZERO = 0x80;
  private static final int FINITE = 0x81;
  private static final int INFINITE = 0x82;

  private static final int PRECISION_BITS = 64;

  /** Every finite value is below two to this power. */
  private static final int MAX_EXPONENT = 16_384;

  /** The least value is two to this power. */
  private static final int MIN_EXPONENT = -16_445;

  /** No value halfway between two long doubles has more digits, so later ones only break a tie. */
  private static final int MAX_DIGITS = 11_600;

  private static final long EXPONENT_CAP = 1L << 40;
  private static final BigInteger FIVE = BigInteger.valueOf(5);

  private final StringBuilder digits = new StringBuilder();

  /** The value is {@link #digits} times the radix to this power. */
  private long scale;

  private final byte decimalPoint;

  FloatKey(PosixLocale locale) {
    this.decimalPoint = locale.decimalPoint();
  }

  @Override
  public int endOfValue(byte[] text, int from, int to) {
    String mantissa = "(?:D+P?D*|PD+)".replace("P", "[" + (char) decimalPoint + "]");
    String number =
        "0x"
            + mantissa.replace("D", "[0-9a-f]")
            + "(?:p[-+]?[0-9]+)?|"
            + mantissa.replace("D", "[0-9]")
            + "(?:e[-+]?[0-9]+)?";
    Matcher found =
        Pattern.compile("(?i)\\s*[-+]?(?:inf(?:inity)?|nan(?:\\(\\w*\\))?|" + number + ")")
            .matcher(new String(text, from, to - from, ISO_8859_1));
    return found.lookingAt() ? from + found.end() : from;
  }

  @Override
  public void encode(byte[] text, int from, int to, KeyBuffer key) {
    int at = from;
    while (at < to && (text[at] == ' ' || (text[at] >= '\t' && text[at] <= '\r'))) {
      at++;
    }
    boolean negative = at < to && text[at] == '-';
    at += at < to && (negative || text[at] == '+') ? 1 : 0;
    if (Ascii.startsWith(text, at, to, "NAN")) {
      key.put(negative ? NEGATIVE_NAN : NAN);
      return;
    }
    int start = key.length();
    if (Ascii.startsWith(text, at, to, "INF")) {
      key.put(INFINITE);
    } else if (Ascii.startsWith(text, at, to, "0X") && startsNumber(text, at + 2, to, 16)) {
      long exponent = readExponent(text, readDigits(text, at + 2, to, 16), to, 'P');
      putMagnitude(16, 0, 4 * scale + exponent, key);
    } else if (startsNumber(text, at, to, 10)) {
      long exponent = readExponent(text, readDigits(text, at, to, 10), to, 'E');
      putMagnitude(10, scale + exponent, scale + exponent, key);
    } else {
      key.put(NOT_A_NUMBER);
      return;
    }
    if (negative && key.bytes()[start] != (byte) ZERO) {
      key.invert(start);
    }
  }

  private boolean startsNumber(byte[] text, int from, int to, int radix) {
    int at = from < to && text[from] == decimalPoint ? from + 1 : from;
    return at < to && isDigit(text[at], radix);
  }

  private static boolean isDigit(byte value, int radix) {
    return value > 0 && Character.digit(value, radix) >= 0;
  }

  /** Sets the digits, without leading zeros, and their scale; returns where they end. */
  private int readDigits(byte[] text, int from, int to, int radix) {
    digits.setLength(0);
    scale = 0;
    boolean fraction = false;
    boolean droppedAny = false;
    int at = from;
    for (; at < to && (isDigit(text[at], radix) || (text[at] == decimalPoint && !fraction)); at++) {
      if (text[at] == decimalPoint) {
        fraction = true;
        continue;
      }
      scale -= fraction ? 1 : 0;
      if (digits.length() == MAX_DIGITS) {
        droppedAny |= text[at] != '0';
        scale++;
      } else if (text[at] != '0' || !digits.isEmpty()) {
        digits.append((char) text[at]);
      }
    }
    if (droppedAny) {
      digits.append('1');
      scale--;
    }
    return at;
  }

  private static long readExponent(byte[] text, int from, int to, char marker) {
    if (from + 1 >= to || Ascii.toUpper(text[from]) != marker) {
      return 0;
    }
    boolean negative = text[from + 1] == '-';
    long exponent = 0;
    for (int at = from + (negative || text[from + 1] == '+' ? 2 : 1);
        at < to && Ascii.isDigit(text[at]);
        at++) {
      exponent = Math.min(EXPONENT_CAP, exponent * 10 + text[at] - '0');
    }
    return negative ? -exponent : exponent;
  }

  /** Writes digits × 5^fives × 2^twos. */
  private void putMagnitude(int radix, long fives, long twos, KeyBuffer key) {
    double roughBits =
        digits.length() * (radix == 16 ? 4 : 3.322) + (double) fives * 2.322 + (double) twos;
    if (digits.isEmpty() || roughBits < MIN_EXPONENT - PRECISION_BITS) {
      key.put(ZERO);
      return;
    }
    if (roughBits > MAX_EXPONENT + PRECISION_BITS) {
      key.put(INFINITE);
      return;
    }
    BigInteger value = new BigInteger(digits.toString(), radix);
    BigInteger power = FIVE.pow((int) Math.abs(fives));
    if (fives >= 0) {
      putRounded(value.multiply(power), (int) twos, key);
      return;
    }
    // The quotient gets enough bits for rounding, and its lowest bit is set if there is a
    // remainder.
    int shift = power.bitLength() + PRECISION_BITS + 2;
    BigInteger[] division = value.shiftLeft(shift).divideAndRemainder(power);
    putRounded(
        division[1].signum() == 0 ? division[0] : division[0].setBit(0), (int) twos - shift, key);
  }

  /** Writes value × 2^twos, rounded to the nearest long double, and to the even one on a tie. */
  private static void putRounded(BigInteger value, int twos, KeyBuffer key) {
    int dropped = Math.max(0, Math.max(value.bitLength() - PRECISION_BITS, MIN_EXPONENT - twos));
    BigInteger kept = value.shiftRight(dropped);
    if (dropped > 0
        && value.testBit(dropped - 1)
        && (value.getLowestSetBit() < dropped - 1 || kept.testBit(0))) {
      kept = kept.add(BigInteger.ONE);
    }
    int exponent = kept.bitLength() + twos + dropped;
    if (kept.signum() == 0 || exponent > MAX_EXPONENT) {
      key.put(kept.signum() == 0 ? ZERO : INFINITE);
      return;
    }
    key.put(FINITE);
    key.putBytes(exponent - MIN_EXPONENT, Short.BYTES);
    key.putBytes(kept.shiftLeft(PRECISION_BITS - kept.bitLength()).longValue(), Long.BYTES);
  }
}
