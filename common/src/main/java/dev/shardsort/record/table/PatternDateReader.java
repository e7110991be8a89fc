package dev.shardsort.record.table;

import dev.shardsort.options.DatePattern;
import dev.shardsort.record.key.KeyBuffer;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Objects;

/** Dates by {@code --date-format}. */
final class PatternDateReader implements CellReader {
  private static final int MAX_YEAR = 9999;

  private final DateTimeFormatter formatter;

  PatternDateReader(String pattern, Locale locale) {
    this.formatter = DatePattern.formatter(pattern).withLocale(locale);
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
}
