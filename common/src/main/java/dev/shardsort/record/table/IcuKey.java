package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.Collator;
import com.ibm.icu.text.RawCollationKey;
import com.ibm.icu.text.RuleBasedCollator;
import dev.shardsort.options.CellType;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.support.text.LosslessText;
import java.util.Locale;

/**
 * {@code --locale TAG}: text in a language's order. An ICU sort key ends in its only zero byte, so
 * none is a prefix of another.
 */
final class IcuKey implements KeyEncoder {
  private final Collator collator;

  /**
   * The collator for text in which ICU may ignore a difference, such as a soft hyphen or a leading
   * zero. Its keys extend those of {@link #collator}, so keys from the two compare correctly.
   */
  private final Collator exact;

  private final boolean natural;
  private final RawCollationKey sortKey = new RawCollationKey();

  IcuKey(CellType type, Locale locale) {
    natural = type == CellType.NATURAL;
    collator = Collator.getInstance(locale);
    collator.setDecomposition(Collator.CANONICAL_DECOMPOSITION);
    if (type == CellType.NOCASE) {
      collator.setStrength(Collator.SECONDARY);
    } else if (natural && collator instanceof RuleBasedCollator rules) {
      rules.setNumericCollation(true);
    }
    exact = collator.cloneAsThawed();
    // A strength below tertiary is kept, because the user asked for it.
    if (exact.getStrength() >= Collator.TERTIARY) {
      exact.setStrength(Collator.IDENTICAL);
    }
  }

  @Override
  public void encode(byte[] text, int from, int to, KeyBuffer key) {
    (natural || !hasNothingIgnorable(text, from, to) ? exact : collator)
        .getRawCollationKey(LosslessText.decode(text, from, to, UTF_8), sortKey);
    key.put(sortKey.bytes, 0, sortKey.size);
  }

  private boolean hasNothingIgnorable(byte[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      if (text[at] < ' ' || text[at] > '~') {
        return false;
      }
    }
    return !(collator instanceof RuleBasedCollator rules && rules.isAlternateHandlingShifted());
  }
}
