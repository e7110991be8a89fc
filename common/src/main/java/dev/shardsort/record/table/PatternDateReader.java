package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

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
  private final TextCursor rest = new TextCursor();
  private final TimeOfDay following = new TimeOfDay();

  PatternDateReader(String pattern, Locale locale) {
    this.formatter = DatePattern.formatter(pattern).withLocale(locale);
  }

  @Override
  public boolean read(Cell cell, KeyBuffer key) {
    String text = cell.toString().strip();
    try {
      ParsePosition position = new ParsePosition(0);
      // This check throws no exception, which saves time when a wrong pattern fails on every row.
      if (formatter.parseUnresolved(text, position) == null) {
        return false;
      }
      TemporalAccessor parsed = formatter.parse(text.substring(0, position.getIndex()));
      if (!readFollowingTime(text.substring(position.getIndex()), parsed)) {
        return false;
      }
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
          following.inUtc(date.atTime(time).atZone(zone).toEpochSecond() + following.seconds()),
          time.get(ChronoField.NANO_OF_SECOND) + following.nanos(),
          key);
      return true;
    } catch (DateTimeException noSuchDate) {
      return false;
    }
  }

  /** Reads what may follow the pattern: a time if it has none, or else a zone if it has none. */
  private boolean readFollowingTime(String text, TemporalAccessor parsed) {
    following.clear();
    if (text.isEmpty()) {
      return true;
    }
    byte[] bytes = text.getBytes(UTF_8);
    rest.reset(bytes, 0, bytes.length);
    if (parsed.query(TemporalQueries.localTime()) != null) {
      return parsed.query(TemporalQueries.zone()) == null
          && following.readZone(rest)
          && rest.isAtEnd();
    }
    rest.skip(",T_:-");
    return rest.position() > 0
        && following.read(rest, /* alone= */ false)
        && following.hour() <= 24
        && rest.isAtEnd();
  }

  /** Fills in the day, month or year that a pattern leaves out. The year is a leap year. */
  private static LocalDate partialDate(TemporalAccessor parsed) {
    return LocalDate.of(
        field(parsed, ChronoField.YEAR, DateReader.NO_YEAR),
        field(parsed, ChronoField.MONTH_OF_YEAR, 1),
        field(parsed, ChronoField.DAY_OF_MONTH, 1));
  }

  private static int field(TemporalAccessor parsed, ChronoField field, int absent) {
    return parsed.isSupported(field) ? parsed.get(field) : absent;
  }
}
