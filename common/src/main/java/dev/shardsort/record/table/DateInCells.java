package dev.shardsort.record.table;

import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.ByteSearch;
import java.util.Locale;

/**
 * Finds a date that is spread over a cell and some after it. It ends early at its closing bracket,
 * or before a word that no date has.
 */
final class DateInCells implements RowCells.Finder {
  private static final int SHORTEST_DATE = "1/1/2025".length();

  private final NumberedCells cells;
  private final int first;
  private final int last;
  private final Cell part = new Cell();
  private final DateWords words = new DateWords(Locale.ENGLISH);

  DateInCells(NumberedCells cells, int first, int more) {
    this.cells = cells;
    this.first = first;
    this.last = first + more;
  }

  @Override
  public void find(byte[] row, int from, int to, Cell cell) {
    KeyBuffer joined = cell.startCopy();
    int index = 0;
    boolean hasNumber = false;
    for (int start = from; index <= last && start <= to; index++) {
      start = cells.read(row, from, to, start, index, part);
      if (index < first) {
        continue;
      }
      // Between a day and a year, an unknown word may be a month in another language.
      if (hasNumber && (index == last || joined.length() >= SHORTEST_DATE) && isOtherWord()) {
        break;
      }
      int bracket = ByteSearch.indexOf(part.bytes(), part.from(), part.to(), (byte) ']');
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
