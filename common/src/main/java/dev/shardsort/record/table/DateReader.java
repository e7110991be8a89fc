package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyPrefix;
import dev.shardsort.record.key.MonthKey;
import dev.shardsort.record.key.PosixLocale;
import dev.shardsort.support.bytes.Ascii;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * Dates as people write them: year first, day first, month first or with an English month name, and
 * then perhaps a time and a zone. A time without a zone counts as UTC.
 */
final class DateReader implements CellReader {
  private static final int NONE = -1;

  /** A year of two digits is from 1969 to 2068, as POSIX has it. */
  private static final int CENTURY_PIVOT = 69;

  private static final int NANO_DIGITS = 9;
  private static final long SECONDS_BIAS = 1L << 39;
  private static final List<String> WEEKDAYS =
      List.of("MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY");
  private static final List<String> ORDINALS = List.of("ST", "ND", "RD", "TH");

  private final boolean dayFirst;
  private final int[] numbers = new int[3];
  private final int[] widths = new int[3];
  private byte[] text = new byte[0];
  private int at;
  private int end;
  private long seconds;
  private int nanos;

  DateReader(boolean dayFirst) {
    this.dayFirst = dayFirst;
  }

  /** The key of a moment, for years 0 to 9999. */
  static void put(long epochSeconds, int nanos, KeyBuffer key) {
    key.putBytes(epochSeconds + SECONDS_BIAS, KeyPrefix.BYTES);
    key.putBytes(nanos, Integer.BYTES);
  }

  @Override
  public boolean read(Cell cell, KeyBuffer key) {
    text = cell.bytes();
    end = cell.to();
    at = cell.from();
    nanos = 0;
    if (!readDate()) {
      return false;
    }
    skip(" ,T_");
    if (at < end && !(readTime() && readZone())) {
      return false;
    }
    put(seconds, nanos, key);
    return true;
  }

  private boolean readDate() {
    int count = 0;
    int namedMonth = 0;
    skip(" \t");
    while (at < end && count + Integer.signum(namedMonth) < numbers.length) {
      int start = at;
      if (Ascii.isDigit(text[at])) {
        numbers[count] = number(8);
        widths[count++] = at - start;
        if (at - start == 8 && count == 1) {
          return setDay(numbers[0] / 10_000, numbers[0] / 100 % 100, numbers[0] % 100);
        }
      } else {
        String word = word();
        int month = word.length() < 3 ? 0 : new MonthKey(PosixLocale.C).month(text, start, at);
        if (month > 0 && namedMonth == 0 && Month.of(month).name().startsWith(word)) {
          namedMonth = month;
        } else if (!(count > 0
            ? ORDINALS.contains(word)
            : word.length() >= 3 && WEEKDAYS.stream().anyMatch(day -> day.startsWith(word)))) {
          return false;
        }
      }
      if (count + Integer.signum(namedMonth) < numbers.length) {
        skip(" ,./-");
      }
    }
    return namedMonth > 0 ? setNamed(namedMonth, count) : setNumeric(count);
  }

  private boolean setNamed(int month, int count) {
    if (count == 1) {
      // Spreadsheets write a month as Jan-25.
      return (widths[0] == 4 || Ascii.isDigit(text[at - 1])) && setDay(year(0), month, 1);
    }
    return count == 2
        && (widths[0] == 4
            ? setDay(numbers[0], month, numbers[1])
            : setDay(year(1), month, numbers[0]));
  }

  private boolean setNumeric(int count) {
    if (count == 2) {
      return widths[0] == 4
          ? setDay(numbers[0], numbers[1], 1)
          : widths[1] == 4 && setDay(numbers[1], numbers[0], 1);
    }
    if (count < 3) {
      return false;
    }
    return widths[0] == 4
        ? setDay(numbers[0], numbers[1], numbers[2])
        : setDay(year(2), numbers[dayFirst ? 1 : 0], numbers[dayFirst ? 0 : 1]);
  }

  private int year(int index) {
    return widths[index] == 4
        ? numbers[index]
        : widths[index] != 2
            ? NONE
            : numbers[index] + (numbers[index] < CENTURY_PIVOT ? 2000 : 1900);
  }

  private boolean setDay(int year, int month, int day) {
    if (year == NONE
        || month < 1
        || month > 12
        || day < 1
        || day > Month.of(month).length(Year.isLeap(year))) {
      return false;
    }
    seconds = TimeUnit.DAYS.toSeconds(LocalDate.of(year, month, day).toEpochDay());
    return true;
  }

  private boolean readTime() {
    int hour = number(2);
    boolean colons = take(':');
    int minute = number(2);
    int second = !colons || take(':') ? Math.max(0, number(2)) : 0;
    if (take('.') || take(',')) {
      for (int digit = 0; digit < NANO_DIGITS; digit++) {
        nanos = nanos * 10 + Math.max(0, number(1));
      }
      at = Ascii.skipDigits(text, at, end);
    }
    skipSpaces();
    boolean afternoon = take("PM");
    if (afternoon || take("AM")) {
      hour = hour < 1 || hour > 12 ? NONE : hour % 12 + (afternoon ? 12 : 0);
      minute = colons ? minute : 0;
    }
    seconds += hour * 3600L + minute * 60L + second;
    return hour >= 0 && hour <= 24 && minute >= 0 && minute < 60 && second <= 60;
  }

  private boolean readZone() {
    skipSpaces();
    if (!take("UTC") && !take("GMT")) {
      take("Z");
    }
    int sign = take('+') ? 1 : take('-') ? -1 : 0;
    if (sign != 0) {
      int hours = number(2);
      take(':');
      int minutes = Math.max(0, number(2));
      if (hours == NONE || hours > 18 || minutes >= 60) {
        return false;
      }
      seconds -= sign * (hours * 3600L + minutes * 60L);
    }
    skipSpaces();
    // A region after an offset, as in Java's [Europe/Paris], adds nothing to it.
    return at == end || (sign != 0 && text[at] == '[' && text[end - 1] == ']');
  }

  private int number(int maxDigits) {
    int value = NONE;
    for (int stop = Math.min(end, at + maxDigits); at < stop && Ascii.isDigit(text[at]); at++) {
      value = Math.max(0, value) * 10 + text[at] - '0';
    }
    return value;
  }

  private String word() {
    int start = at;
    while (at < end && Ascii.isLetter(text[at])) {
      at++;
    }
    return new String(text, start, at - start, US_ASCII).toUpperCase(Locale.ROOT);
  }

  private boolean take(char character) {
    boolean there = at < end && text[at] == character;
    at += there ? 1 : 0;
    return there;
  }

  private boolean take(String word) {
    boolean there = Ascii.startsWith(text, at, end, word);
    at += there ? word.length() : 0;
    return there;
  }

  /** Also the bytes of the narrow no-break space that newer systems put before AM and PM. */
  private void skipSpaces() {
    skip(" \t\u00e2\u0080\u00af");
  }

  private void skip(String characters) {
    while (at < end && characters.indexOf(text[at] & 0xff) >= 0) {
      at++;
    }
  }
}
