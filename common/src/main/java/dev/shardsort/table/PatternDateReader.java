package dev.shardsort.table;

import dev.shardsort.key.KeyBuffer;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * Dates by {@code --date-format}: a pattern of Java's, or of strftime's if it has a percent sign.
 */
public final class PatternDateReader implements CellReader {
  private static final String STRFTIME_LETTERS = "YymdeHIMSbBaApzZjfFT";
  private static final String[] STRFTIME_MEANINGS =
      "yyyy yy MM dd d HH hh mm ss MMM MMMM EEE EEEE a [XXX][XX] z DDD SSSSSS yyyy-MM-dd HH:mm:ss"
          .split(" ");
  private static final int MAX_YEAR = 9999;

  private final DateTimeFormatter formatter;

  PatternDateReader(String pattern, Locale locale) {
    this.formatter = formatter(pattern).withLocale(locale);
  }

  /** Returns the pattern, or throws {@link IllegalArgumentException} if it is none. */
  public static String check(String pattern) {
    formatter(pattern);
    return pattern;
  }

  @Override
  public boolean read(Cell cell, KeyBuffer key) {
    String text = cell.toString().strip();
    try {
      ParsePosition position = new ParsePosition(0);
      // A first look that costs no exception, since a wrong pattern fails on every row.
      if (formatter.parseUnresolved(text, position) == null
          || position.getIndex() < text.length()) {
        return false;
      }
      TemporalAccessor parsed = formatter.parse(text);
      LocalDate date =
          Objects.requireNonNullElseGet(
              parsed.query(TemporalQueries.localDate()), () -> partialDate(parsed));
      LocalTime time =
          Objects.requireNonNullElse(parsed.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT);
      ZoneId zone =
          Objects.requireNonNullElse(parsed.query(TemporalQueries.zone()), ZoneOffset.UTC);
      if (date.getYear() < 0 || date.getYear() > MAX_YEAR) {
        return false;
      }
      DateReader.put(
          date.atTime(time).atZone(zone).toEpochSecond(),
          time.get(ChronoField.NANO_OF_SECOND),
          key);
      return true;
    } catch (DateTimeException noSuchDate) {
      return false;
    }
  }

  /** A pattern may leave out the day, the month or the year; the year then is a leap year. */
  private static LocalDate partialDate(TemporalAccessor parsed) {
    return LocalDate.of(
        field(parsed, ChronoField.YEAR, 2000),
        field(parsed, ChronoField.MONTH_OF_YEAR, 1),
        field(parsed, ChronoField.DAY_OF_MONTH, 1));
  }

  private static int field(TemporalAccessor parsed, ChronoField field, int absent) {
    return parsed.isSupported(field) ? parsed.get(field) : absent;
  }

  private static DateTimeFormatter formatter(String given) {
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
