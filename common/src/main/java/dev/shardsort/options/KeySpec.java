package dev.shardsort.options;

import dev.shardsort.SortException;
import java.math.BigInteger;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One {@code -k F.C,F.C}. Fields and characters count from 1.
 *
 * @param endCharacter 0 for the end of the field
 * @param flags the letters of the key's options; {@code b} is for its start, and {@code B} for its
 *     end
 */
public record KeySpec(
    int startField, int startCharacter, int endField, int endCharacter, String flags) {
  /** A field beyond any line's last. */
  public static final int END_OF_LINE = Integer.MAX_VALUE;

  public static final KeySpec WHOLE_LINE = new KeySpec(1, 1, END_OF_LINE, 0, "");

  private static final String POSITION = "\\s*\\+?([0-9]+)(?:\\.\\s*\\+?([0-9]+))?([bdfghiMnRrV]*)";

  /** Reads the value of {@code -k}. */
  public static KeySpec parse(String text) {
    Matcher key = Pattern.compile(POSITION + "(?:," + POSITION + ")?").matcher(text);
    if (!key.matches()) {
      throw new IllegalArgumentException(
          "expected F[.C][FLAGS][,F[.C][FLAGS]], with flags among bdfghiMnRrV");
    }
    KeySpec spec =
        new KeySpec(
            number(key.group(1), 1),
            number(key.group(2), 1),
            number(key.group(4), END_OF_LINE),
            number(key.group(5), 0),
            key.group(3) + Objects.requireNonNullElse(key.group(6), "").replace('b', 'B'));
    if (spec.startField == 0 || spec.endField == 0 || spec.startCharacter == 0) {
      throw new IllegalArgumentException(
          spec.startCharacter == 0 ? "character offset is zero" : "field number is zero");
    }
    return spec;
  }

  /** This key with the global flags, unless it has any flag of its own. */
  public KeySpec inheriting(String globalFlags) {
    return flags.isEmpty()
        ? new KeySpec(startField, startCharacter, endField, endCharacter, globalFlags)
        : this;
  }

  public boolean has(char flag) {
    return flags.indexOf(flag) >= 0;
  }

  public boolean isNumeric() {
    return has('n') || has('g') || has('h');
  }

  /** Refuses flags that ask for two orders. */
  public void checkFlags() {
    long orders = "nghM".chars().filter(flag -> has((char) flag)).count();
    if (orders + (has('V') || has('R') || has('d') || has('i') ? 1 : 0) > 1) {
      StringBuilder given = new StringBuilder();
      "dfghiMnRV".chars().filter(flag -> has((char) flag)).forEach(given::appendCodePoint);
      throw SortException.usage("options '-" + given + "' are incompatible");
    }
  }

  private static int number(@Nullable String digits, int absent) {
    return digits == null
        ? absent
        : new BigInteger(digits).min(BigInteger.valueOf(END_OF_LINE)).intValue();
  }
}
