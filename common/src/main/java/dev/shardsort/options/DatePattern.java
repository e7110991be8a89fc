package dev.shardsort.options;

import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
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

  /** Returns the pattern, or throws {@link IllegalArgumentException} if it is invalid. */
  static String check(String pattern) {
    formatter(pattern);
    return pattern;
  }

  /** A parser for this pattern, which may also be spelled as in a spreadsheet: DD/MM/YYYY. */
  public static DateTimeFormatter formatter(String given) {
    String pattern = given.contains("%") ? fromStrftime(given) : given;
    String[] parts = pattern.split("'", -1);
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    for (int i = 0; i < parts.length; i += 2) {
      parts[i] = withJavasLetters(parts[i], pattern);
    }
    // A fraction of a second may have any number of digits.
    String[] aroundFraction = String.join("'", parts).split("(?<=s[.,:])S+", 2);
    builder.appendPattern(aroundFraction[0]);
    if (aroundFraction.length > 1) {
      builder
          .appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, false)
          .appendPattern(aroundFraction[1]);
    }
    return builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
  }

  private static String withJavasLetters(String part, String pattern) {
    String letters = part.replaceAll("[Yy]", "u").replaceAll("(?<!D)DD?(?!D)", "dd");
    // Beside a day or a year, mm is the month.
    letters =
        Pattern.compile("(?<=[du][-/. ]?)m+(?![m:])|(?<![m:Hh])m+(?=[-/. ]?[du])")
            .matcher(letters)
            .replaceAll(
                found ->
                    pattern.contains("M") ? found.group() : "M".repeat(found.group().length()));
    letters = pattern.contains("a") ? letters : letters.replace('h', 'H');
    // A day, month or hour that stands between separators may have one digit or two.
    return letters.replaceAll("(?<![A-Za-z])([dMHh])\\1(?![A-Za-z])", "$1");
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
