package dev.shardsort.record.table;

import static dev.shardsort.record.table.TextCursor.NONE;

import dev.shardsort.options.ValueStyle;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyPrefix;
import dev.shardsort.support.bytes.Ascii;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Dates as people and logs write them: numbers and a month's name in any usual order, with a time
 * and a zone before, between or after. It also reads a time alone, a month alone, and a date with
 * no year. A time without a zone counts as UTC.
 */
final class DateReader implements CellReader {
  /** The year of a date that has none. It is a leap year, so that 29 February exists. */
  static final int NO_YEAR = 2000;

  /** A year of two digits is from 1969 to 2068, as POSIX has it. */
  private static final int CENTURY_PIVOT = 69;

  private static final long SECONDS_BIAS = 1L << 39;
  private static final int PARTS = 3;
  private static final int COMPACT_DIGITS = 8;

  private final ValueStyle style;
  private final DateWords words;
  private final TextCursor text = new TextCursor();
  private final TimeOfDay time = new TimeOfDay();
  private final int[] numbers = new int[PARTS];
  private final int[] widths = new int[PARTS];
  private int count;
  private int namedMonth;
  private boolean monthLeads;
  private boolean hasTime;

  DateReader(ValueStyle style, Locale language) {
    this.style = style;
    this.words = new DateWords(language);
  }

  /** The key of a moment, for years 0 to 9999. */
  static void put(long epochSeconds, int nanos, KeyBuffer key) {
    key.putBytes(epochSeconds + SECONDS_BIAS, KeyPrefix.BYTES);
    // Most moments have no fraction, which takes one byte.
    key.putBytes(nanos == 0 ? 0 : nanos | Integer.MIN_VALUE, nanos == 0 ? 1 : Integer.BYTES);
  }

  @Override
  public boolean read(Cell cell, KeyBuffer key) {
    byte[] bytes = cell.bytes();
    int from = Ascii.skipBlanks(bytes, cell.from(), cell.to());
    int to = Ascii.trimBlanks(bytes, from, cell.to());
    // Logs put their dates in brackets.
    boolean bracketed = from < to && bytes[from] == '[';
    text.reset(
        bytes,
        bracketed ? from + 1 : from,
        bracketed && to - 1 > from && bytes[to - 1] == ']' ? to - 1 : to);
    time.clear();
    count = 0;
    namedMonth = 0;
    hasTime = false;
    while (!text.isAtEnd()) {
      if (!(Ascii.isDigit(text.peek(0)) ? readNumber() : readWord())) {
        return false;
      }
      text.skip(parts() < PARTS ? ",./-'" : ",.T_:-@");
    }
    boolean timeAlone = hasTime && parts() == 0;
    LocalDate day =
        timeAlone
            ? LocalDate.EPOCH
            : time.hour() > 24 ? null : namedMonth > 0 ? named() : numeric();
    if (day != null) {
      put(
          time.inUtc(TimeUnit.DAYS.toSeconds(day.toEpochDay()) + time.seconds()),
          time.nanos(),
          key);
    }
    return day != null;
  }

  private int parts() {
    return count + Integer.signum(namedMonth);
  }

  private boolean readNumber() {
    if (parts() == PARTS || TimeOfDay.isAhead(text)) {
      boolean first = !hasTime;
      hasTime = true;
      return first && time.read(text, parts() == 0);
    }
    if (parts() == 0 && text.digitsAhead() >= COMPACT_DIGITS) {
      addNumber(4);
      addNumber(2);
      addNumber(2);
      return true;
    }
    addNumber(4);
    return text.digitsAhead() == 0;
  }

  private void addNumber(int maxDigits) {
    widths[count] = Math.min(maxDigits, text.digitsAhead());
    numbers[count++] = text.number(maxDigits);
  }

  private boolean readWord() {
    int meaning = words.meaning(text.word());
    if (meaning > 0 && namedMonth == 0 && count < PARTS) {
      namedMonth = meaning;
      monthLeads = count == 0;
      return true;
    }
    // In "mar 4 mar 2025" the first "mar" is Tuesday.
    boolean afterWeekday =
        meaning > 0 && monthLeads && namedMonth == Month.MARCH.getValue() && count == 1;
    namedMonth = afterWeekday ? meaning : namedMonth;
    return meaning == DateWords.FILLER || afterWeekday;
  }

  private @Nullable LocalDate named() {
    if (count == 0) {
      return date(NO_YEAR, namedMonth, 1);
    }
    if (count == 1) {
      // Spreadsheets write a month as Jan-25, and a day as 25-Jan.
      boolean isDay =
          widths[0] <= 2
              && (style == ValueStyle.NO_YEAR || hasTime || !monthLeads || widths[0] == 1);
      return isDay ? date(NO_YEAR, namedMonth, numbers[0]) : date(year(0), namedMonth, 1);
    }
    boolean yearFirst =
        widths[0] == 4 || (style == ValueStyle.YEAR_FIRST && !monthLeads && widths[1] <= 2);
    return yearFirst
        ? date(year(0), namedMonth, numbers[1])
        : date(year(1), namedMonth, numbers[0]);
  }

  private @Nullable LocalDate numeric() {
    int month = style == ValueStyle.MONTH_FIRST ? 0 : 1;
    if (count == 2) {
      if (widths[0] == 4 || widths[1] == 4) {
        return widths[0] == 4 ? date(numbers[0], numbers[1], 1) : date(numbers[1], numbers[0], 1);
      }
      return hasTime ? date(NO_YEAR, numbers[month], numbers[1 - month]) : null;
    }
    if (count < PARTS) {
      return null;
    }
    return widths[0] == 4 || (style == ValueStyle.YEAR_FIRST && widths[2] <= 2)
        ? date(year(0), numbers[1], numbers[2])
        : date(year(2), numbers[month], numbers[1 - month]);
  }

  private int year(int index) {
    if (widths[index] == 2) {
      return numbers[index] + (numbers[index] < CENTURY_PIVOT ? 2000 : 1900);
    }
    return widths[index] == 4 ? numbers[index] : NONE;
  }

  private static @Nullable LocalDate date(int year, int month, int day) {
    boolean exists =
        year != NONE
            && month >= 1
            && month <= 12
            && day >= 1
            && day <= Month.of(month).length(Year.isLeap(year));
    return exists ? LocalDate.of(year, month, day) : null;
  }
}
