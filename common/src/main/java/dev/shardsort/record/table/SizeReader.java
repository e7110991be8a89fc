package dev.shardsort.record.table;

import dev.shardsort.record.key.KeyBuffer;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Numbers with a multiplier: sizes as du prints them (1.5G, 3 MiB, 10 kB), and amounts (1.2k,
 * $9.5M, 3 billion). A lone letter is a power of 1024 in a size, and of 1000 in an amount.
 */
final class SizeReader implements CellReader {
  private static final String POWERS = "KMGTPEZY";
  private static final Pattern PARTS =
      Pattern.compile("(.*[0-9])[\\s\\h]*([A-Za-z]*)([\\s\\h)\\p{Sc}]*)");
  private static final Pattern BYTES = Pattern.compile("([" + POWERS + "]?)(I?)(B|BYTES?|O|)");

  private final NumberReader numbers;
  private final boolean amounts;
  private final Cell number = new Cell();

  SizeReader(boolean decimalComma, boolean amounts) {
    this.numbers = new NumberReader(decimalComma, "");
    this.amounts = amounts;
  }

  @Override
  public boolean read(Cell cell, KeyBuffer key) {
    Matcher parts = PARTS.matcher(cell.toString());
    if (!parts.matches()) {
      return false;
    }
    String rest = parts.group(1) + parts.group(3);
    number.setText(rest);
    String suffix = parts.group(2).toUpperCase(Locale.ROOT);
    Optional<BigDecimal> value =
        numbers.value(number).map(plain -> multiplied(plain, rest, suffix));
    value.ifPresent(found -> numbers.put(found, key));
    return value.isPresent();
  }

  /** Null if the suffix is unknown. */
  private @Nullable BigDecimal multiplied(BigDecimal plain, String text, String suffix) {
    Matcher bytes = BYTES.matcher(suffix);
    if (bytes.matches() && !isAmount(text, plain, suffix)) {
      boolean binary = !bytes.group(2).isEmpty() || bytes.group(3).isEmpty();
      int power = bytes.group(1).isEmpty() ? 0 : POWERS.indexOf(bytes.group(1)) + 1;
      return plain.multiply(BigDecimal.valueOf(binary ? 1024 : 1000).pow(power));
    }
    return switch (suffix) {
      case "" -> plain;
      case "K", "THOUSAND" -> plain.scaleByPowerOfTen(3);
      case "M", "MN", "MIO", "MILLION" -> plain.scaleByPowerOfTen(6);
      case "B", "BN", "MRD", "BILLION" -> plain.scaleByPowerOfTen(9);
      case "T", "TN", "TRILLION" -> plain.scaleByPowerOfTen(12);
      default -> null;
    };
  }

  /**
   * Whether the suffix means thousands and not bytes. A size has no currency and no fraction of a
   * byte, so $2B and 1.5B are billions even in a column of sizes.
   */
  private boolean isAmount(String text, BigDecimal plain, String suffix) {
    return amounts
        || text.chars()
            .anyMatch(character -> Character.getType(character) == Character.CURRENCY_SYMBOL)
        || (suffix.equals("B") && plain.stripTrailingZeros().scale() > 0);
  }
}
