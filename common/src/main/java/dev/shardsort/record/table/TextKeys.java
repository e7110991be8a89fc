package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.options.CellType;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.DecimalKey;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.record.key.PosixLocale;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.text.LosslessText;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The orders of UTF-8 text. Its bytes already compare as its code points do. */
public final class TextKeys {
  private TextKeys() {}

  /** An encoder for one thread. */
  public static KeyEncoder of(CellType type, SortOptions options) {
    Optional<Locale> locale = options.locale();
    if (locale.isPresent()) {
      return new IcuKey(type, locale.get());
    }
    KeyEncoder plain = PosixLocale.of(options).textKey(options);
    return switch (type) {
      case NOCASE -> (text, from, to, key) -> putFolded(text, from, to, plain, key);
      case NATURAL ->
          PosixLocale.of(options).collates()
              ? (text, from, to, key) -> putCollatedNatural(text, from, to, plain, key)
              : TextKeys::putNatural;
      default -> plain;
    };
  }

  private static void putFolded(byte[] text, int from, int to, KeyEncoder plain, KeyBuffer key) {
    // Going through upper case first makes ß equal to SS, and ς equal to σ.
    byte[] folded =
        LosslessText.toUtf8(
            LosslessText.decode(text, from, to, UTF_8)
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT));
    plain.encode(
        Arrays.copyOf(folded, folded.length + RecordFormat.PADDING), 0, folded.length, key);
  }

  /** Runs of digits compare as numbers. The text breaks ties, so 01 and 1 are not equal. */
  static void putNatural(byte[] text, int from, int to, KeyBuffer key) {
    for (int at = from; at < to; ) {
      if (Ascii.isDigit(text[at])) {
        at = putNumber(text, at, to, key);
      } else {
        key.put(Math.max(1, text[at++] & 0xff));
      }
    }
    key.put(0);
    key.putText(text, from, to);
  }

  /** Like {@link #putNatural}, with the text between numbers in the locale's order. */
  private static void putCollatedNatural(
      byte[] text, int from, int to, KeyEncoder collated, KeyBuffer key) {
    for (int at = from; at < to; ) {
      int start = at;
      while (at < to && !Ascii.isDigit(text[at])) {
        at++;
      }
      key.put(1);
      collated.encode(text, start, at, key);
      at = at < to ? putNumber(text, at, to, key) : at;
    }
    key.put(0);
    key.putText(text, from, to);
  }

  private static int putNumber(byte[] text, int from, int to, KeyBuffer key) {
    key.put('0');
    return DecimalKey.putWhole(text, from, to, 0, key);
  }
}
