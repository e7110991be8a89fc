package dev.shardsort.record.table;

import dev.shardsort.record.key.KeyBuffer;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Numbers with a multiplier: sizes as du prints them (1.5G, 3 MiB, 10 kB), and amounts (1.2k,
 * $9.5M, 3 billion). A lone letter is a power of 1024 in a size, and of 1000 in an amount.
 */
final class SizeReader implements CellReader {
  private static final String POWERS = "KMGTPEZY";
  private static final Pattern PARTS =
      Pattern.compile("(.*[0-9])[\\s\\h]*([A-Za-z]*)([\\s\\h)\\p{Sc}]*)");
  private static final Pattern BYTES = Pattern.compile("([" + POWERS + "]?)(I?)(B|BYTES?|O|)");
  private static final Map<String, Integer> THOUSANDS =
      Map.ofEntries(
          Map.entry("", 0),
          Map.entry("K", 1),
          Map.entry("THOUSAND", 1),
          Map.entry("M", 2),
          Map.entry("MN", 2),
          Map.entry("MIO", 2),
          Map.entry("MILLION", 2),
          Map.entry("B", 3),
          Map.entry("BN", 3),
          Map.entry("MRD", 3),
          Map.entry("BILLION", 3),
          Map.entry("T", 4),
          Map.entry("TN", 4),
          Map.entry("TRILLION", 4));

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
        numbers
            .value(number)
            .flatMap(
                plain -> multiplier(suffix, isAmount(rest, plain, suffix)).map(plain::multiply));
    value.ifPresent(found -> numbers.put(found, key));
    return value.isPresent();
  }

  /**
   * Whether the suffix means thousands and not bytes. A size has no currency and no fraction of a
   * byte, so $2B and 1.5B are billions even in a column of sizes.
   */
  private boolean isAmount(String text, BigDecimal plain, String suffix) {
    return amounts
        || text.chars()
            .anyMatch(character -> Character.getType(character) == Character.CURRENCY_SYMBOL)
        || (suffix.equals("B") && plain.stripTrailingZeros().scale() > 0)
        || !BYTES.matcher(suffix).matches();
  }

  private static Optional<BigDecimal> multiplier(String suffix, boolean amount) {
    Matcher bytes = BYTES.matcher(suffix);
    if (amount || !bytes.matches()) {
      return Optional.ofNullable(THOUSANDS.get(suffix))
          .map(thousands -> BigDecimal.TEN.pow(3 * thousands));
    }
    boolean binary = !bytes.group(2).isEmpty() || bytes.group(3).isEmpty();
    int power = bytes.group(1).isEmpty() ? 0 : POWERS.indexOf(bytes.group(1)) + 1;
    return Optional.of(BigDecimal.valueOf(binary ? 1024 : 1000).pow(power));
  }
}
