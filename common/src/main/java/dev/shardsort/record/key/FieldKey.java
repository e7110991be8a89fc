package dev.shardsort.record.key;

import dev.shardsort.options.KeySpec;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.ByteSearch;
import org.jspecify.annotations.Nullable;

/**
 * One {@code -k}: finds its part of a line, drops and folds characters as it asks, and encodes
 * that.
 */
final class FieldKey implements KeyEncoder {
  /** The separator when there is no {@code -t}: a field is blanks and then other characters. */
  static final int BLANKS = -1;

  private static final int DROPPED = -1;

  private final KeySpec spec;
  private final int separator;
  private final boolean skipsAtStart;
  private final boolean skipsAtEnd;
  private final boolean inverts;
  private final int @Nullable [] translation;
  private final KeyEncoder type;
  private final KeyBuffer translated = new KeyBuffer();

  FieldKey(KeySpec spec, int separator, boolean inverts, KeyEncoder type, PosixLocale locale) {
    this.spec = spec;
    this.separator = separator;
    this.skipsAtStart = spec.has('b');
    this.skipsAtEnd = spec.has('B');
    this.inverts = inverts;
    this.translation =
        spec.has('d') || spec.has('i') || spec.has('f') ? translation(spec, locale) : null;
    this.type = type;
  }

  @Override
  public void encode(byte[] line, int from, int to, KeyBuffer key) {
    int startField = skipFields(line, from, to, spec.startField() - 1);
    int start = start(line, startField, to);
    int end = end(line, from, startField, to);
    int keyStart = key.length();
    if (translation == null) {
      type.encode(line, start, Math.max(start, end), key);
    } else {
      translate(translation, line, start, end);
      type.encode(translated.bytes(), 0, translated.length(), key);
    }
    if (inverts) {
      key.invert(keyStart);
    }
  }

  /** The start and end of the bytes that decide the order, for {@code --debug}. */
  int[] locate(byte[] line, int from, int to) {
    int startField = skipFields(line, from, to, spec.startField() - 1);
    int start = start(line, startField, to);
    int end = end(line, from, startField, to);
    if (spec.isNumeric() || spec.has('M')) {
      start = Ascii.skipBlanks(line, start, start <= end ? end : to);
      end = start <= end ? type.endOfValue(line, start, end) : end;
    }
    return new int[] {start, Math.max(start, end)};
  }

  private int start(byte[] line, int startField, int to) {
    return advance(line, startField, to, skipsAtStart, spec.startCharacter() - 1);
  }

  private int end(byte[] line, int from, int startField, int to) {
    if (spec.endField() == KeySpec.END_OF_LINE) {
      return to;
    }
    int endField =
        spec.endField() >= spec.startField()
            ? skipFields(line, startField, to, spec.endField() - spec.startField())
            : skipFields(line, from, to, spec.endField() - 1);
    return spec.endCharacter() == 0
        ? endOfField(line, endField, to)
        : advance(line, endField, to, skipsAtEnd, spec.endCharacter());
  }

  private int skipFields(byte[] line, int from, int to, int count) {
    int at = from;
    for (int skipped = 0; skipped < count && at < to; skipped++) {
      at = endOfField(line, at, to);
      at += separator != BLANKS && at < to ? 1 : 0;
    }
    return at;
  }

  private int endOfField(byte[] line, int from, int to) {
    if (separator != BLANKS) {
      return ByteSearch.indexOf(line, from, to, (byte) separator);
    }
    int at = Ascii.skipBlanks(line, from, to);
    while (at < to && !Ascii.isBlank(line[at])) {
      at++;
    }
    return at;
  }

  /** Moves ahead by some characters. As in GNU sort, that may pass the end of the field. */
  private static int advance(byte[] line, int from, int to, boolean skipsBlanks, int characters) {
    int at = skipsBlanks ? Ascii.skipBlanks(line, from, to) : from;
    return at + Math.min(characters, to - at);
  }

  private void translate(int[] table, byte[] line, int from, int to) {
    translated.truncate(0);
    for (int at = from; at < to; at++) {
      if (table[line[at] & 0xff] != DROPPED) {
        translated.put(table[line[at] & 0xff]);
      }
    }
  }

  private static int[] translation(KeySpec spec, PosixLocale locale) {
    int[] table = new int[256];
    for (int value = 0; value < table.length; value++) {
      boolean kept =
          spec.has('d')
              ? locale.isLetterOrDigit(value) || Ascii.isBlank(value)
              : !spec.has('i') || locale.isPrintable(value);
      table[value] = !kept ? DROPPED : spec.has('f') ? locale.toUpper(value) & 0xff : value;
    }
    return table;
  }
}
