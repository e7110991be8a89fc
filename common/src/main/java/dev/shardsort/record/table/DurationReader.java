package dev.shardsort.record.table;

import dev.shardsort.record.key.KeyBuffer;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Lengths of time: 1h5m, 2.5 s, 3 days 04:05:06, 1-02:03:04 as ps prints it, 59:30 for minutes and
 * seconds, and ISO 8601's PT1H5M. A bare number is seconds.
 */
final class DurationReader implements CellReader {
  private static final long MINUTE = 60;
  private static final long HOUR = 60 * MINUTE;
  private static final long DAY = 24 * HOUR;

  /** The mean length of a Gregorian year, in seconds. */
  private static final long YEAR = 31_556_952;

  private static final String NUMBER = "([0-9]{1,18}(?:[.,][0-9]{1,18})?)";
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:([0-9]{1,9})[-.](?=[0-9]+:[0-9]+:))?(?:([0-9]{1,9}):)?([0-9]{1,9}):([0-5][0-9](?:[.,][0-9]{1,18})?)");
  private static final Pattern TERM =
      Pattern.compile(NUMBER + "\\s*([a-zµμ]*)\\.?,?\\s*(?:and\\s+)?");
  private static final Pattern ISO =
      Pattern.compile("P((?:[0-9.,]+[YMWD])*)(?:T((?:[0-9.,]+[HMS])+))?");
  private static final Map<String, BigDecimal> SECONDS_BY_UNIT = units();

  private final NumberReader numbers = new NumberReader(false, "");

  @Override
  public boolean read(Cell cell, KeyBuffer key) {
    String text = cell.toString().strip();
    boolean negative = text.startsWith("-");
    Optional<BigDecimal> seconds = seconds(withoutIso(text.substring(negative ? 1 : 0)));
    seconds.ifPresent(found -> numbers.put(negative ? found.negate() : found, key));
    return seconds.isPresent();
  }

  private static String withoutIso(String text) {
    Matcher iso = ISO.matcher(text);
    if (text.length() < 100 && iso.matches()) {
      return (iso.group(1).replace("M", "MO") + Objects.requireNonNullElse(iso.group(2), ""))
          .toLowerCase(Locale.ROOT);
    }
    return text.toLowerCase(Locale.ROOT);
  }

  private static Optional<BigDecimal> seconds(String text) {
    BigDecimal total = BigDecimal.ZERO;
    Matcher clock = CLOCK.matcher(text);
    Matcher term = TERM.matcher(text);
    for (int at = 0; at < text.length(); at = term.end()) {
      if (clock.region(at, text.length()).matches()) {
        long whole =
            DAY * count(clock.group(1))
                + HOUR * count(clock.group(2))
                + MINUTE * count(clock.group(3));
        return Optional.of(total.add(BigDecimal.valueOf(whole)).add(decimal(clock.group(4))));
      }
      BigDecimal unit =
          term.region(at, text.length()).lookingAt() ? SECONDS_BY_UNIT.get(term.group(2)) : null;
      if (unit == null || (term.group(2).isEmpty() && (at > 0 || term.end() < text.length()))) {
        return Optional.empty();
      }
      total = total.add(decimal(term.group(1)).multiply(unit));
    }
    return text.isEmpty() ? Optional.empty() : Optional.of(total);
  }

  private static long count(@Nullable String digits) {
    return digits == null ? 0 : Long.parseLong(digits);
  }

  /** Before three digits a comma marks thousands, as in 1,200 ms. */
  private static BigDecimal decimal(String text) {
    boolean thousands = text.indexOf(',') == text.length() - 4 && !text.startsWith("0");
    return new BigDecimal(text.replace(",", thousands ? "" : "."));
  }

  private static Map<String, BigDecimal> units() {
    Map<String, BigDecimal> units = new HashMap<>(Map.of("", BigDecimal.ONE));
    Map.of(
            "ns nsec nanosecond", new BigDecimal("1e-9"),
            "us µs μs usec microsecond", new BigDecimal("1e-6"),
            "ms msec millisecond", new BigDecimal("1e-3"),
            "s sec second", BigDecimal.ONE,
            "m min minute", BigDecimal.valueOf(MINUTE),
            "h hr hour", BigDecimal.valueOf(HOUR),
            "d day", BigDecimal.valueOf(DAY),
            "w wk week", BigDecimal.valueOf(7 * DAY),
            "mo mon month", BigDecimal.valueOf(YEAR / 12),
            "y yr year", BigDecimal.valueOf(YEAR))
        .forEach(
            (names, seconds) -> {
              for (String name : names.split(" ")) {
                units.put(name, seconds);
                units.put(name.length() > 1 && !name.endsWith("s") ? name + "s" : name, seconds);
              }
            });
    return units;
  }
}
