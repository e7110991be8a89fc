package dev.shardsort.record.table;

import dev.shardsort.record.key.KeyBuffer;
import java.math.BigDecimal;
import java.util.Locale;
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
          term.region(at, text.length()).lookingAt() ? secondsIn(term.group(2)) : null;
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

  private static @Nullable BigDecimal secondsIn(String unit) {
    return switch (unit) {
      case "ns", "nsec", "nsecs", "nanosecond", "nanoseconds" -> BigDecimal.valueOf(1, 9);
      case "us", "µs", "μs", "usec", "usecs", "microsecond", "microseconds" ->
          BigDecimal.valueOf(1, 6);
      case "ms", "msec", "msecs", "millisecond", "milliseconds" -> BigDecimal.valueOf(1, 3);
      case "", "s", "sec", "secs", "second", "seconds" -> BigDecimal.ONE;
      case "m", "min", "mins", "minute", "minutes" -> BigDecimal.valueOf(MINUTE);
      case "h", "hr", "hrs", "hour", "hours" -> BigDecimal.valueOf(HOUR);
      case "d", "day", "days" -> BigDecimal.valueOf(DAY);
      case "w", "wk", "wks", "week", "weeks" -> BigDecimal.valueOf(7 * DAY);
      case "mo", "mos", "mon", "mons", "month", "months" -> BigDecimal.valueOf(YEAR / 12);
      case "y", "yr", "yrs", "year", "years" -> BigDecimal.valueOf(YEAR);
      default -> null;
    };
  }
}
