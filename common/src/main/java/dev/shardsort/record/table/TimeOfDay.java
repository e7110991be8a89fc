package dev.shardsort.record.table;

import static dev.shardsort.record.table.TextCursor.NONE;

import dev.shardsort.support.bytes.Ascii;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a time of day and its zone, in a date or alone. An instance is reused for many cells. */
final class TimeOfDay {
  private static final int NANO_DIGITS = 9;
  private static final int MAX_OFFSET_HOURS = 18;

  private int hour;
  private long seconds;
  private int nanos;
  private @Nullable ZoneId region;

  void clear() {
    region = null;
    hour = 0;
    seconds = 0;
    nanos = 0;
  }

  /** The hour on a 24-hour clock, before the zone is applied. In timetables it may exceed 24. */
  int hour() {
    return hour;
  }

  /** The seconds after midnight in UTC. */
  long seconds() {
    return seconds;
  }

  /** Applies the zone if it was named by a region, whose offset depends on the date. */
  long inUtc(long epochSeconds) {
    return region == null
        ? epochSeconds
        : LocalDateTime.ofEpochSecond(epochSeconds, 0, ZoneOffset.UTC)
            .atZone(region)
            .toEpochSecond();
  }

  int nanos() {
    return nanos;
  }

  /** Whether what follows can only be a time, such as 9:30 or 5 PM. */
  static boolean isAhead(TextCursor text) {
    int digits = text.digitsAhead();
    int marker = digits + (text.peek(digits) == ' ' ? 1 : 0);
    int letter = Ascii.toUpper(text.peek(marker));
    boolean halfDay =
        (letter == 'A' || letter == 'P')
            && Ascii.toUpper(text.peek(marker + 1)) == 'M'
            && !Ascii.isLetter(text.peek(marker + 2));
    return digits <= 3 && (text.peek(digits) == ':' || halfDay);
  }

  /**
   * Reads 9:30, 09:30:15.5, 093015 or 9:30 PM, and the zone if one follows. {@code alone} says that
   * no date came before.
   */
  boolean read(TextCursor text, boolean alone) {
    hour = text.number(text.peek(3) == ':' ? 3 : 2);
    boolean colons = text.take(':');
    boolean wholeMinutes = text.digitsAhead() >= 2;
    int minute = text.number(2);
    boolean hasSeconds = !colons || text.take(':');
    int second = hasSeconds ? Math.max(0, text.number(2)) : 0;
    if (Ascii.isDigit(text.peek(1)) && (text.take('.') || text.take(',') || text.take(':'))) {
      for (int digit = 0; digit < NANO_DIGITS; digit++) {
        nanos = nanos * 10 + Math.max(0, text.number(1));
      }
      text.moveTo(text.position() + text.digitsAhead());
    }
    text.skip("");
    boolean afternoon = text.take("PM") || text.take("P.M.") || text.take("P. M.");
    if (afternoon || text.take("AM") || text.take("A.M.") || text.take("A. M.")) {
      hour = hour < 1 || hour > 12 ? NONE : hour % 12 + (afternoon ? 12 : 0);
      minute = colons ? minute : 0;
    }
    seconds = hour * 3600L + minute * 60L + second;
    // Without a date, 3:2 is a score and 10:00-11:00 is a span, so neither is a time.
    boolean plausible = !alone || !colons || (wholeMinutes && (hasSeconds || text.peek(0) != '-'));
    return hour >= 0 && minute >= 0 && minute < 60 && second <= 60 && plausible && readZone(text);
  }

  /** Reads a zone's name, an offset, or both, if they are there. An offset overrules a name. */
  boolean readZone(TextCursor text) {
    text.skip("");
    int start = text.position();
    Integer named = Ascii.isLetter(text.peek(0)) ? DateWords.zoneMinutes(text.word()) : null;
    if (named == null) {
      text.moveTo(start);
    }
    int sign = text.take('+') ? 1 : text.take('-') ? -1 : 0;
    if (sign == 0) {
      region = named == null && Ascii.isLetter(text.peek(0)) ? readRegion(text) : null;
      seconds -= named == null ? 0 : named * 60L;
      return true;
    }
    int hours = text.number(2);
    text.take(':');
    int minutes = Math.max(0, text.number(2));
    seconds -= sign * (hours * 3600L + minutes * 60L);
    text.skip("");
    // After the offset, Go prints the zone's name, Java its region and JavaScript its full name.
    // These are skipped.
    start = text.position();
    if (!text.takeBracketedRest('[', ']')
        && !text.takeBracketedRest('(', ')')
        && DateWords.zoneMinutes(text.word()) == null) {
      text.moveTo(start);
    }
    return hours != NONE && hours <= MAX_OFFSET_HOURS && minutes < 60;
  }

  /** Takes the rest of the text if it is a region such as Europe/London. */
  private static @Nullable ZoneId readRegion(TextCursor text) {
    String rest = text.rest();
    if (!rest.contains("/") || !Regions.NAMES.contains(rest)) {
      return null;
    }
    text.moveTo(text.position() + rest.length());
    return ZoneId.of(rest);
  }

  /** A class of its own, so that the zones are loaded only when a cell may name one. */
  private static final class Regions {
    static final Set<String> NAMES = ZoneId.getAvailableZoneIds();
  }
}
