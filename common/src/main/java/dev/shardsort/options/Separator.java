package dev.shardsort.options;

import dev.shardsort.SortException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * The value of {@code -t}.
 *
 * @param text its characters, of which only a table's delimiter may have several
 * @param isByte whether it is one byte, which the one character then stands for
 */
public record Separator(String text, boolean isByte) {
  private static final int MAX_CHARACTERS = 16;

  static Separator parse(String given) {
    if (given.equals("\\0")) {
      return new Separator("\0", true);
    }
    if (given.matches("\\\\x\\p{XDigit}{2}")) {
      return new Separator(Character.toString(HexFormat.fromHexDigits(given.substring(2))), true);
    }
    String text = given.replace("\\t", "\t");
    if (text.isEmpty() || text.length() > MAX_CHARACTERS) {
      throw new IllegalArgumentException(
          "expected one byte, \\t, \\0 or \\xHH, or for a table up to "
              + MAX_CHARACTERS
              + " characters");
    }
    return new Separator(text, text.length() == 1 && text.charAt(0) <= Byte.MAX_VALUE);
  }

  /** The one that the options name, if any. */
  public static Optional<Separator> of(SortOptions options) {
    List<Separator> given = options.all(Settings.FIELD_SEPARATOR);
    for (Separator each : given) {
      if (!each.text.equals(given.get(0).text)) {
        throw SortException.usage("incompatible tabs: -t is given twice");
      }
    }
    return options.get(Settings.FIELD_SEPARATOR);
  }
}
