package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.Collator;
import com.ibm.icu.text.RawCollationKey;
import com.ibm.icu.text.RuleBasedCollator;
import dev.shardsort.options.CellType;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.support.bytes.Ascii;
import java.util.Locale;
import java.util.Optional;

/** The orders of UTF-8 text. Its bytes already compare as its code points do. */
public final class TextKeys {
  private TextKeys() {}

  /** An encoder for one thread. */
  public static KeyEncoder of(CellType type, Optional<Locale> locale) {
    if (locale.isPresent()) {
      return new Collated(type, locale.get());
    }
    return switch (type) {
      case NOCASE -> TextKeys::putFolded;
      case NATURAL -> TextKeys::putNatural;
      default -> (text, from, to, key) -> key.putText(text, from, to);
    };
  }

  private static void putFolded(byte[] text, int from, int to, KeyBuffer key) {
    // Through upper case, so that ß meets SS and ς meets σ.
    byte[] folded =
        new String(text, from, to - from, UTF_8)
            .toUpperCase(Locale.ROOT)
            .toLowerCase(Locale.ROOT)
            .getBytes(UTF_8);
    key.putText(folded, 0, folded.length);
  }

  /** The text itself comes last, so that 01 and 1 are neighbours but not equal. */
  private static void putNatural(byte[] text, int from, int to, KeyBuffer key) {
    for (int at = from; at < to; ) {
      if (Ascii.isDigit(text[at])) {
        int first = Ascii.skipZeros(text, at, to);
        at = Ascii.skipDigits(text, first, to);
        key.put('0');
        key.putCount(0, at - first);
        key.put(text, first, at);
      } else {
        key.put(Math.max(1, text[at++] & 0xff));
      }
    }
    key.put(0);
    key.putText(text, from, to);
  }

  /** The only class that needs ICU. Its sort keys end in their only zero. */
  private static final class Collated implements KeyEncoder {
    private final Collator collator;
    private final RawCollationKey sortKey = new RawCollationKey();

    Collated(CellType type, Locale locale) {
      collator = Collator.getInstance(locale);
      collator.setDecomposition(Collator.CANONICAL_DECOMPOSITION);
      if (type == CellType.NOCASE) {
        collator.setStrength(Collator.SECONDARY);
      } else if (type == CellType.NATURAL && collator instanceof RuleBasedCollator rules) {
        rules.setNumericCollation(true);
      }
    }

    @Override
    public void encode(byte[] text, int from, int to, KeyBuffer key) {
      collator.getRawCollationKey(new String(text, from, to - from, UTF_8), sortKey);
      key.put(sortKey.bytes, 0, sortKey.size);
    }
  }
}
