package dev.shardsort.options;

import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The value of {@code --date-format}: a pattern of Java's, or of strftime's if it has a percent
 * sign.
 */
public final class DatePattern {
  private static final String STRFTIME_LETTERS = "YymdeHIMSbBaApzZjfFT";
  private static final String[] STRFTIME_MEANINGS =
      "yyyy yy MM dd d HH hh mm ss MMM MMMM EEE EEEE a [XXX][XX] z DDD SSSSSS yyyy-MM-dd HH:mm:ss"
          .split(" ");

  private DatePattern() {}

  /** Returns the pattern, or throws {@link IllegalArgumentException} if it is none. */
  static String check(String pattern) {
    formatter(pattern);
    return pattern;
  }

  /** What parses dates of this pattern. */
  public static DateTimeFormatter formatter(String given) {
    String pattern = given.contains("%") ? fromStrftime(given) : given;
    // Outside quotes: YYYY and DD as spreadsheets mean them, years without an era, and one digit
    // allowed
    // for two wherever a separator follows.
    String[] parts = pattern.split("'", -1);
    for (int i = 0; i < parts.length; i += 2) {
      parts[i] =
          parts[i]
              .replaceAll("[Yy]", "u")
              .replaceAll("(?<!D)DD?(?!D)", "dd")
              .replaceAll("(?<![A-Za-z])([dMHh])\\1(?![A-Za-z])", "$1");
    }
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(String.join("'", parts))
        .toFormatter(Locale.ENGLISH)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  private static String fromStrftime(String pattern) {
    return Pattern.compile("%-?(.)|[A-Za-z]+")
        .matcher(pattern)
        .replaceAll(
            found -> {
              if (found.group(1) == null) {
                return "'" + found.group() + "'";
              }
              int index = STRFTIME_LETTERS.indexOf(found.group(1));
              if (index < 0) {
                throw new IllegalArgumentException(found.group() + " is not supported");
              }
              return STRFTIME_MEANINGS[index];
            });
  }
}
