package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.ByteSearch;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Finds a date that is spread over a cell and some after it. It ends early at its closing bracket,
 * or before a word that no date has. It goes on into a time or a zone that the first rows did not
 * have.
 */
final class DateInCells implements RowCells.Finder {
  private static final int SHORTEST_DATE = "1/1/2025".length();

  private static final int MAX_KNOWN_WORDS = 64;

  private static final Pattern NUMERIC_DATE =
      Pattern.compile(
          "\\[?([0-9]{4}([-/.])[0-9]{1,2}\\2[0-9]{1,2}|[0-9]{1,2}([-/.])[0-9]{1,2}\\3[0-9]{4}|[0-9]{2}([-/])([0-9]{2}|[A-Za-z]{3})\\4[0-9]{2,4})([T_:][0-9:.,]+)?");
  private static final Pattern TIME =
      Pattern.compile(
          "([01]?[0-9]|2[0-3]):[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?(Z|[-+][0-9:]{2,5})?]?");
  private static final Pattern AFTER_TIME =
      Pattern.compile(
          "([-+](0[0-9]|1[0-4]):?(00|30|45)|[AP]M|(GMT|UTC)[-+][0-9:]{1,5}|(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US)/[-+\\w/]+)]?");

  private final NumberedCells cells;
  private final int first;
  private final int lastUsual;
  private final int lastPossible;
  private final Map<String, Boolean> zones = new HashMap<>();
  private final Cell part = new Cell();
  private final DateWords words = new DateWords(Locale.ENGLISH);

  /**
   * In the first rows a date has {@code usual} more cells. It may have up to {@code possible} more.
   */
  DateInCells(NumberedCells cells, int first, int usual, int possible) {
    this.cells = cells;
    this.first = first;
    this.lastUsual = first + usual;
    this.lastPossible = first + possible;
  }

  @Override
  public void find(byte[] row, int from, int to, Cell cell) {
    KeyBuffer joined = cell.startCopy();
    int index = 0;
    boolean hasNumber = false;
    for (int start = from; index <= lastPossible && start <= to; index++) {
      start = cells.read(row, from, to, start, index, part);
      if (index < first) {
        continue;
      }
      // Between a day and a year, an unknown word may be a month in another language.
      if (index > lastUsual
          ? !completes(joined)
          : hasNumber
              && (index == lastUsual || joined.length() >= SHORTEST_DATE)
              && isOtherWord()
              && !completes(joined)) {
        break;
      }
      int bracket =
          index == first && first == lastUsual
              ? part.to()
              : ByteSearch.indexOf(part.bytes(), part.from(), part.to(), (byte) ']');
      if (index > first) {
        joined.put(' ');
      }
      joined.put(part.bytes(), part.from(), Math.min(part.to(), bracket + 1));
      hasNumber |= part.to() > part.from() && !Ascii.isLetter(part.bytes()[part.from()]);
      start = bracket < part.to() ? to + 1 : start;
    }
    cell.endCopy();
    if (index <= first) {
      cell.setAbsent();
    }
  }

  /** Whether the current cell is the time that a date lacks, or belongs to the time that it has. */
  private boolean completes(KeyBuffer date) {
    byte[] bytes = part.bytes();
    int at = part.from();
    int length = part.to() - at;
    boolean mayFit =
        length >= 2
            && (bytes[at] == '+'
                || bytes[at] == '-'
                || (bytes[at] >= 'A' && bytes[at] <= 'Z')
                || (length > 3 && (bytes[at + 1] == ':' || bytes[at + 2] == ':')));
    if (!mayFit) {
      return false;
    }
    String word = part.toString();
    boolean isTime = Ascii.isDigit(bytes[at]);
    if (!(isTime ? TIME.matcher(word).matches() : isZone(word))) {
      return false;
    }
    String text = new String(date.bytes(), 0, date.length(), UTF_8);
    return isTime != text.contains(":")
        && (first < lastUsual || NUMERIC_DATE.matcher(text.split(" ", 2)[0]).matches());
  }

  /** A log's level follows its time in every line, so answers are kept. */
  private boolean isZone(String word) {
    boolean isKept = zones.size() < MAX_KNOWN_WORDS || zones.containsKey(word);
    return isKept ? zones.computeIfAbsent(word, DateInCells::looksLikeZone) : looksLikeZone(word);
  }

  private static boolean looksLikeZone(String word) {
    String name = word.replace("]", "");
    return AFTER_TIME.matcher(word).matches()
        || (name.equals(name.toUpperCase(Locale.ROOT))
            && DateWords.zoneMinutes(name.toLowerCase(Locale.ROOT)) != null);
  }

  private boolean isOtherWord() {
    if (part.from() == part.to() || !Ascii.isLetter(part.bytes()[part.from()])) {
      return false;
    }
    String word = part.toString().toLowerCase(Locale.ROOT).replace("]", "").replace(".", "");
    return DateWords.zoneMinutes(word) == null
        && words.meaning(word) == DateWords.UNKNOWN
        && !word.equals("am")
        && !word.equals("pm")
        && !word.contains("/");
  }
}
