package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.support.bytes.Ascii;
import java.util.Locale;

/** A place in a cell's UTF-8 text, and the small steps by which dates and addresses are read. */
final class TextCursor {
  /** What {@link #number} returns where there is no digit. */
  static final int NONE = -1;

  private byte[] text = new byte[0];
  private int at;
  private int end;

  void reset(byte[] bytes, int from, int to) {
    text = bytes;
    at = from;
    end = to;
  }

  int position() {
    return at;
  }

  void moveTo(int position) {
    at = position;
  }

  boolean isAtEnd() {
    return at == end;
  }

  /** The byte this far ahead, or 0 beyond the end. */
  int peek(int ahead) {
    return at + ahead < end ? text[at + ahead] : 0;
  }

  /** Takes a byte, or returns 0 at the end. */
  int next() {
    return at < end ? text[at++] : 0;
  }

  /** How many digits follow. */
  int digitsAhead() {
    return Ascii.skipDigits(text, at, end) - at;
  }

  int number(int maxDigits) {
    int value = NONE;
    for (int stop = Math.min(end, at + maxDigits); at < stop && Ascii.isDigit(text[at]); at++) {
      value = Math.max(0, value) * 10 + text[at] - '0';
    }
    return value;
  }

  /** The letters that follow, in lower case. */
  String word() {
    int start = at;
    while (at < end && (Ascii.isLetter(text[at]) || (text[at] < 0 && wideSpaceBytes() == 0))) {
      at++;
    }
    return new String(text, start, at - start, UTF_8).toLowerCase(Locale.ROOT);
  }

  String rest() {
    return new String(text, at, end - at, UTF_8);
  }

  boolean take(char character) {
    boolean there = at < end && text[at] == character;
    at += there ? 1 : 0;
    return there;
  }

  /** Moves past a word if it is next, ignoring case. The word is given in upper case. */
  boolean take(String word) {
    boolean there = Ascii.startsWith(text, at, end, word);
    at += there ? word.length() : 0;
    return there;
  }

  /** Takes the rest of the text if it is in these brackets. */
  boolean takeBracketedRest(char open, char close) {
    boolean there = at < end && text[at] == open && text[end - 1] == close;
    at = there ? end : at;
    return there;
  }

  /** Skips spaces of any kind, and these characters. */
  void skip(String characters) {
    while (at < end) {
      int length =
          text[at] == ' ' || text[at] == '\t' || characters.indexOf(text[at]) >= 0
              ? 1
              : wideSpaceBytes();
      if (length == 0) {
        return;
      }
      at += length;
    }
  }

  /** The bytes of a no-break space here, or 0. Newer systems put a narrow one before AM. */
  private int wideSpaceBytes() {
    if (peek(0) == (byte) 0xc2) {
      return peek(1) == (byte) 0xa0 ? 2 : 0;
    }
    return peek(0) == (byte) 0xe2 && peek(1) == (byte) 0x80 && peek(2) == (byte) 0xaf ? 3 : 0;
  }
}
