package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.ByteSearch;
import dev.shardsort.support.text.LosslessText;
import java.util.HexFormat;
import java.util.function.Consumer;

/**
 * Reads one line of JSON without building objects. It is strict, except that it accepts Python's
 * NaN and Infinity. Recursion is at most {@value #MAX_DEPTH} deep.
 */
final class JsonCursor {
  static final int MAX_DEPTH = 500;

  private static final String ESCAPES = "\"\\/bfnrt";
  private static final String ESCAPED = "\"\\/\b\f\n\r\t";
  private static final int HEX_DIGITS = 4;

  private byte[] text = new byte[0];
  private int start;
  private int at;
  private int end;

  void reset(byte[] line, int from, int to) {
    text = line;
    start = from;
    at = from;
    end = to;
  }

  /** The next byte that is not white space, or 0 at the end. */
  int peek() {
    while (at < end
        && (text[at] == ' ' || text[at] == '\t' || text[at] == '\r' || text[at] == '\n')) {
      at++;
    }
    return at < end ? text[at] : 0;
  }

  boolean isOnContainer() {
    return peek() == '{' || peek() == '[';
  }

  void expectEnd() {
    if (peek() != 0 || at < end) {
      throw broken("the end of the line");
    }
  }

  /** Passes over a value. */
  void skip(int depth) {
    int first = peek();
    if (first == '{' || first == '[') {
      if (depth == MAX_DEPTH) {
        throw new BadRecordException(
            start, "the JSON is nested deeper than the limit of " + MAX_DEPTH);
      }
      for (boolean more = open(); more; more = next(first)) {
        if (first == '{') {
          skipString();
          expect(':');
        }
        skip(depth + 1);
      }
    } else if (first == '"') {
      skipString();
    } else if (!take("true")
        && !take("false")
        && !take("null")
        && !take("NaN")
        && !take("Infinity")
        && !take("-Infinity")) {
      skipNumber();
    }
  }

  /**
   * Gives the visitor the name of each member, or the number of each item, of the container at the
   * cursor. The cursor is then on the value, which the visitor must read or skip.
   */
  void visit(Cell name, Consumer<Cell> visitor) {
    int first = peek();
    int index = 0;
    for (boolean more = open(); more; more = next(first)) {
      if (first == '{') {
        read(name);
        expect(':');
      } else {
        byte[] digits = Integer.toString(index++).getBytes(US_ASCII);
        name.set(digits, 0, digits.length);
      }
      visitor.accept(name);
    }
  }

  /**
   * Passes over a value: a string becomes its text, null is empty, and anything else stays as it is
   * written.
   */
  void read(Cell cell) {
    int first = peek();
    int from = at;
    skip(0);
    if (first != '"') {
      cell.set(text, from, first == 'n' ? from : at, first == '-' || Ascii.isDigit(first));
    } else if (ByteSearch.indexOf(text, from, at, (byte) '\\') == at) {
      cell.set(text, from + 1, at - 1);
    } else {
      unescape(from + 1, at - 1, cell.startCopy());
      cell.endCopy();
    }
  }

  /** Enters a container; false if it is empty. */
  private boolean open() {
    char close = text[at++] == '{' ? '}' : ']';
    boolean empty = peek() == close;
    at += empty ? 1 : 0;
    return !empty;
  }

  private boolean next(int opening) {
    if (peek() == ',') {
      at++;
      return true;
    }
    expect(opening == '{' ? '}' : ']');
    return false;
  }

  private void skipString() {
    expect('"');
    for (; at < end && text[at] != '"'; at++) {
      if ((text[at] & 0xe0) == 0) {
        throw broken("an escape for a control character");
      }
      if (text[at] == '\\') {
        at++;
        if (at < end && text[at] == 'u') {
          hex(at + 1);
          at += HEX_DIGITS;
        } else if (at == end || ESCAPES.indexOf(text[at]) < 0) {
          throw broken("a known escape");
        }
      }
    }
    expect('"');
  }

  private void skipNumber() {
    take("-");
    if (!take("0")) {
      skipDigits("a value");
    }
    if (take(".")) {
      skipDigits("a digit");
    }
    if (take("e") || take("E")) {
      if (!take("+")) {
        take("-");
      }
      skipDigits("a digit");
    }
  }

  private void skipDigits(String expected) {
    int after = Ascii.skipDigits(text, at, end);
    if (after == at) {
      throw broken(expected);
    }
    at = after;
  }

  private void unescape(int from, int to, KeyBuffer out) {
    for (int next = from; next < to; ) {
      if (text[next] != '\\') {
        out.put(text[next++]);
      } else if (text[next + 1] != 'u') {
        out.put(ESCAPED.charAt(ESCAPES.indexOf(text[next + 1])));
        next += 2;
      } else {
        // Adjacent escapes are decoded together, so that a pair of surrogates becomes one
        // character.
        StringBuilder units = new StringBuilder();
        for (; next < to && text[next] == '\\' && text[next + 1] == 'u'; next += 2 + HEX_DIGITS) {
          units.append((char) hex(next + 2));
        }
        byte[] bytes = LosslessText.toUtf8(units.toString());
        out.put(bytes, 0, bytes.length);
      }
    }
  }

  private int hex(int from) {
    int value = 0;
    for (int i = from; i < from + HEX_DIGITS; i++) {
      if (i >= end || !HexFormat.isHexDigit(text[i])) {
        throw broken("four hex digits");
      }
      value = value << 4 | HexFormat.fromHexDigit(text[i]);
    }
    return value;
  }

  private boolean take(String word) {
    for (int i = 0; i < word.length(); i++) {
      if (at + i >= end || text[at + i] != word.charAt(i)) {
        return false;
      }
    }
    at += word.length();
    return true;
  }

  private void expect(char character) {
    if (peek() != character) {
      throw broken("'" + character + "'");
    }
    at++;
  }

  private BadRecordException broken(String expected) {
    return new BadRecordException(
        start,
        "broken JSON: expected "
            + expected
            + " at byte "
            + (at - start + 1)
            + "; each line must be one whole value");
  }
}
