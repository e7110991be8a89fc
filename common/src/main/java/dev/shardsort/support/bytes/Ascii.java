package dev.shardsort.support.bytes;

/** The character classes of the C locale. */
public final class Ascii {
  private Ascii() {}

  public static boolean isDigit(int value) {
    return value >= '0' && value <= '9';
  }

  public static boolean isLetter(int value) {
    return (value | 0x20) >= 'a' && (value | 0x20) <= 'z';
  }

  /** A newline counts, since under {@code -z} it can stand inside a record. */
  public static boolean isBlank(int value) {
    return value == ' ' || value == '\t' || value == '\n';
  }

  public static int toUpper(int value) {
    return value >= 'a' && value <= 'z' ? value - 0x20 : value;
  }

  public static int skipBlanks(byte[] text, int from, int to) {
    int at = from;
    while (at < to && isBlank(text[at])) {
      at++;
    }
    return at;
  }

  /** Where the text ends without its last blanks. */
  public static int trimBlanks(byte[] text, int from, int to) {
    int end = to;
    while (end > from && isBlank(text[end - 1])) {
      end--;
    }
    return end;
  }

  public static int skipDigits(byte[] text, int from, int to) {
    int at = from;
    while (at < to && isDigit(text[at])) {
      at++;
    }
    return at;
  }

  public static int skipZeros(byte[] text, int from, int to) {
    int at = from;
    while (at < to && text[at] == '0') {
      at++;
    }
    return at;
  }

  /**
   * Whether the text at {@code from} starts with a word, which is given in upper case, in any case.
   */
  public static boolean startsWith(byte[] text, int from, int to, String word) {
    for (int i = 0; i < word.length(); i++) {
      if (from + i >= to || toUpper(text[from + i]) != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Whether a range has only ASCII. */
  public static boolean isAll(byte[] bytes, int from, int to) {
    int all = 0;
    for (int at = from; at < to; at++) {
      all |= bytes[at];
    }
    return all >= 0;
  }
}
