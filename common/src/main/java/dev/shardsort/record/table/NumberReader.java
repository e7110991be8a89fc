package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.record.key.DecimalKey;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.Ascii;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Numbers as people write them, exactly and at any length: with thousands marks, an exponent, a
 * currency or percent sign, and a minus that may also be brackets or trail.
 *
 * <p>The key is the sign, the power of ten of the first digit, and the digits.
 */
final class NumberReader implements CellReader {
  private static final int ZERO = 0x80;
  private static final long MAX_EXPONENT = 1L << 36;
  private static final int SHORT_POWER = 60;

  private static final int MAX_VALUE_DIGITS = 100;

  /** The key of a number of this length fits one long. */
  private static final int MAX_PLAIN_BYTES = 13;

  /** Sixteen zero digits as {@link DecimalKey#putDigits} packs them, each as its value plus one. */
  private static final long PACKED_ZEROS = 0x1111_1111_1111_1111L;

  private static final Pattern INFINITY =
      Pattern.compile("(?i)\\s*(?:([-\u2212])|\\+)?(?:inf(?:inity)?|∞)\\s*");
  private static final Pattern AFFIX =
      Pattern.compile(
          "[\\s\\h]*(?:[-+\u2212()%][\\s\\h]*)?(?:(?:[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|CHF|JPY|kr\\.?|zł|Kč)[\\s\\h]*)?(?:[-+\u2212()][\\s\\h]*)?");

  private final byte decimalMark;
  private final String unit;
  private final KeyBuffer digits = new KeyBuffer();
  private final Map<String, Boolean> knownAffixes = new HashMap<>();
  private byte[] text = new byte[0];
  private int at;
  private int end;

  // The sign, the power and {@link #digits} describe the last number that was read.
  private boolean negative;
  private long power;

  /** {@code unit} may stand before or after a number. */
  NumberReader(boolean decimalComma, String unit) {
    this.unit = unit;
    this.decimalMark = (byte) (decimalComma ? ',' : '.');
  }

  @Override
  public boolean read(Cell cell, KeyBuffer key) {
    if (readPlain(cell, key)) {
      return true;
    }
    if (!parse(cell)) {
      return readInfinity(cell, key);
    }
    put(key);
    return true;
  }

  /** The cell's value, if it is a number of a sensible size. */
  Optional<BigDecimal> value(Cell cell) {
    if (!parse(cell)
        || digits.length() == 0
        || Math.max(digits.length(), Math.abs(power)) > MAX_VALUE_DIGITS) {
      return Optional.empty();
    }
    BigDecimal value =
        new BigDecimal(
            new BigInteger(new String(digits.bytes(), 0, digits.length(), US_ASCII)),
            (int) (digits.length() - power));
    return Optional.of(negative ? value.negate() : value);
  }

  /** Appends the key that this value has as a cell. */
  void put(BigDecimal value, KeyBuffer key) {
    byte[] unscaled = value.unscaledValue().abs().toString().getBytes(US_ASCII);
    digits.truncate(0);
    digits.put(unscaled, 0, unscaled.length);
    negative = value.signum() < 0;
    power = (long) unscaled.length - value.scale();
    put(key);
  }

  /** A fast path to the usual key, for a few digits with at most a minus and a decimal mark. */
  private boolean readPlain(Cell cell, KeyBuffer key) {
    byte[] bytes = cell.bytes();
    int to = cell.to();
    int minus = bytes[cell.from()] == '-' ? 1 : 0;
    int first = cell.from() + minus;
    if (first >= to || to - first > MAX_PLAIN_BYTES || bytes[first] <= '0' || bytes[first] > '9') {
      return false;
    }
    byte mark = cell.isJsonNumber() ? (byte) '.' : decimalMark;
    int point = to;
    long packed = 0;
    for (int next = first; next < to; next++) {
      if (Ascii.isDigit(bytes[next])) {
        packed = packed << 4 | (bytes[next] - '0' + 1);
      } else if (bytes[next] == mark && point == to) {
        point = next;
      } else {
        return false;
      }
    }
    int zeros = Long.numberOfTrailingZeros(packed ^ PACKED_ZEROS) / 4;
    int count = to - first - (point < to ? 1 : 0) - zeros;
    int size = count / 2 + 1;
    long head = ZERO + SHORT_POWER + 1L + point - first;
    long tail = (packed >>> (4 * zeros)) << (Byte.SIZE - 4 * (count & 1));
    key.putBytes((head << (Byte.SIZE * size) | tail) ^ -minus, size + 1);
    return true;
  }

  private static boolean readInfinity(Cell cell, KeyBuffer key) {
    Matcher infinity = INFINITY.matcher(cell.toString());
    if (infinity.matches()) {
      key.put(infinity.group(1) != null ? 0 : 0xff);
    }
    return infinity.matches();
  }

  private boolean parse(Cell cell) {
    text = cell.bytes();
    end = cell.to();
    byte mark = cell.isJsonNumber() ? (byte) '.' : decimalMark;
    at = cell.from();
    while (at < end && !Ascii.isDigit(text[at]) && !(text[at] == mark && isDigit(at + 1))) {
      at++;
    }
    int numberStart = at;
    digits.truncate(0);
    if (at == end || !readInteger(mark)) {
      return false;
    }
    power = digits.length();
    if (at < end && text[at] == mark) {
      at++;
      readDigits();
    }
    power += readExponent();

    negative = numberStart > cell.from();
    if (at < end || numberStart - cell.from() > 1 || (negative && text[cell.from()] != '-')) {
      String before = new String(text, cell.from(), numberStart - cell.from(), UTF_8);
      String after = new String(text, at, end - at, UTF_8);
      if (!unit.isEmpty() && after.contains(unit)) {
        after = without(after, unit);
      } else if (unit.length() > 3 && (after.strip() + "s").equals(unit)) {
        after = "";
      } else if (!unit.isEmpty() && before.contains(unit)) {
        before = without(before, unit);
      }
      if (!isAffix(before)
          || !isAffix(after)
          || before.contains("(") != after.contains(")")
          || after.contains("(")
          || before.contains(")")) {
        return false;
      }
      String both = before + after;
      negative = both.contains("-") || both.contains("\u2212") || both.contains("(");
      power -= both.contains("%") ? 2 : 0;
    }
    return true;
  }

  /**
   * Reads the digits before the decimal mark. Groups have three digits, or two before the last
   * group as in India, so 1.5.2025 is no number.
   */
  private boolean readInteger(byte mark) {
    int group = readDigits();
    boolean startsWithZero = group > 0 && digits.bytes()[0] == '0';
    for (int groups = 1, width;
        (width = thousandsMarkWidth(mark)) > 0 && isDigit(at + width);
        groups++) {
      if (groups == 1 ? group > 3 || startsWithZero : group != 2 && group != 3) {
        return false;
      }
      at += width;
      group = readDigits();
      if (group != 3
          && !(at < end
              && thousandsMarkWidth(mark) > 0
              && isDigit(at + thousandsMarkWidth(mark)))) {
        return false;
      }
    }
    return true;
  }

  /**
   * The length in bytes of the thousands mark at the cursor, or 0. It may be a point or comma that
   * is not the decimal mark, an apostrophe, or a plain, no-break or narrow space.
   */
  private int thousandsMarkWidth(byte mark) {
    if (at + 1 >= end || text[at] == mark) {
      return 0;
    }
    if (text[at] >= 0) {
      return text[at] == ',' || text[at] == '.' || text[at] == '\'' || text[at] == ' ' ? 1 : 0;
    }
    String next = new String(text, at, Math.min(3, end - at), UTF_8);
    return next.charAt(0) == '\u00a0' ? 2 : "\u202f\u2009\u2019".contains(next) ? 3 : 0;
  }

  private int readDigits() {
    int start = at;
    at = Ascii.skipDigits(text, at, end);
    digits.put(text, start, at);
    return at - start;
  }

  private long readExponent() {
    if (at + 1 >= end || Ascii.toUpper(text[at]) != 'E') {
      return 0;
    }
    boolean inverse = text[at + 1] == '-';
    int first = at + (inverse || text[at + 1] == '+' ? 2 : 1);
    long exponent = 0;
    // The rest of a huge exponent is left unread, so the cell does not count as a number.
    for (int next = first; isDigit(next) && exponent < MAX_EXPONENT / 10; at = ++next) {
      exponent = exponent * 10 + text[next] - '0';
    }
    return inverse ? -exponent : exponent;
  }

  private boolean isDigit(int index) {
    return index < end && Ascii.isDigit(text[index]);
  }

  /** Whether this may stand beside a number. Answers are cached, as a column has few affixes. */
  private boolean isAffix(String affix) {
    boolean worthKeeping = affix.length() < 8 && knownAffixes.size() < 100;
    return worthKeeping
        ? knownAffixes.computeIfAbsent(affix, AFFIX.asMatchPredicate()::test)
        : AFFIX.matcher(affix).matches();
  }

  private static String without(String text, String part) {
    int at = text.indexOf(part);
    return text.substring(0, at) + text.substring(at + part.length());
  }

  private void put(KeyBuffer key) {
    byte[] all = digits.bytes();
    int first = Ascii.skipZeros(all, 0, digits.length());
    int last = digits.length();
    while (last > first && all[last - 1] == '0') {
      last--;
    }
    if (first == last) {
      key.put(ZERO);
      return;
    }
    int start = key.length();
    power -= first;
    key.put(ZERO + SHORT_POWER + 1 + (int) Math.max(-SHORT_POWER, Math.min(SHORT_POWER, power)));
    if (Math.abs(power) >= SHORT_POWER) {
      key.putBytes(power - Long.MIN_VALUE, Long.BYTES);
    }
    DecimalKey.putDigits(all, first, last, key);
    if (negative) {
      key.invert(start);
    }
  }
}
