package dev.shardsort.input.detect;

import dev.shardsort.options.CellType;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.ValueStyle;
import java.util.Collections;
import java.util.Currency;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The types that a column may be found to have, and how well each must fit. A new one is a new row
 * here.
 */
final class TypeTable {
  static final double MOST = 0.5;
  private static final double NEARLY_ALL = 0.9;

  /**
   * Every decimal and many dates are versions too, so a stray cell must not make versions of them.
   */
  private static final double CLEAR_LEAD = 0.1;

  private static final Pattern UNIT_AFTER =
      Pattern.compile("[^\\p{L}]*[0-9][\\s\\h]?([\\p{L}°][\\p{L}°/²³]{0,11}[23]?\\.?)\\)?");
  private static final Pattern CODE_BEFORE = Pattern.compile("[-(]?([A-Z]{3})[\\s\\h]?[-0-9(].*");

  /**
   * @param hasUnit whether the column's most common unit may stand beside a number
   * @param leastShare more than this share of the cells must fit
   * @param leastLead by what share it must beat the rows before it
   */
  private record Row(
      CellType type,
      List<ValueStyle> styles,
      boolean hasUnit,
      double leastShare,
      double leastLead) {}

  private static final List<ValueStyle> MARKS = List.of(ValueStyle.USUAL, ValueStyle.DECIMAL_COMMA);
  private static final List<ValueStyle> PLAIN = List.of(ValueStyle.USUAL);
  private static final List<Row> ROWS =
      List.of(
          new Row(CellType.NUM, MARKS, false, MOST, 0),
          new Row(
              CellType.DATE,
              List.of(ValueStyle.USUAL, ValueStyle.MONTH_FIRST, ValueStyle.YEAR_FIRST),
              false,
              MOST,
              0),
          new Row(CellType.IP, PLAIN, false, MOST, 0),
          new Row(CellType.NUM, MARKS, true, NEARLY_ALL, 0),
          new Row(CellType.SIZE, MARKS, false, NEARLY_ALL, 0),
          new Row(CellType.DURATION, PLAIN, false, NEARLY_ALL, 0),
          new Row(CellType.VERSION, PLAIN, false, NEARLY_ALL, CLEAR_LEAD));

  /** A way of reading, and the share of a sample that fits it. */
  record Match(SortColumn reading, double share) {}

  private final ColumnSample sample;
  private Match best = new Match(SortColumn.reading(CellType.TEXT), 0);
  private Match nearest = best;

  /** Tries every type, or only one that the user gave. */
  TypeTable(ColumnSample sample, @Nullable CellType given) {
    this.sample = sample;
    // Without a digit only months' names are values, and those are people's names too.
    boolean digits = sample.hasDigits();
    for (Row row : ROWS) {
      if (best.share < 1
          && (given == null || given == row.type)
          && (digits || row.type == CellType.DATE)) {
        Match match = match(row);
        boolean enough = match.share > (digits ? row.leastShare : NEARLY_ALL);
        best = enough && match.share > best.share + row.leastLead ? match : best;
        nearest = match.share > nearest.share ? match : nearest;
      }
    }
  }

  /** The type that fits well enough and best; else text. */
  SortColumn best() {
    return best.reading;
  }

  /** The type that fits best, however badly. */
  Match nearest() {
    return nearest;
  }

  private Match match(Row row) {
    String unit = row.hasUnit ? commonUnit() : "";
    Match match = new Match(SortColumn.reading(row.type, ValueStyle.USUAL, unit), 0);
    boolean senseless =
        (row.hasUnit && (unit.isEmpty() || isMultiplier(unit)))
            || (row.type == CellType.DURATION && sample.share(".*[:\\p{L}].*") == 0)
            || (row.type == CellType.VERSION && sample.share(".*[0-9]\\.[0-9].*") <= MOST);
    for (ValueStyle style : senseless ? List.<ValueStyle>of() : row.styles) {
      SortColumn reading = SortColumn.reading(row.type, style, unit);
      double share = match.share < 1 && sample.mayFit(reading) ? sample.fits(reading) : 0;
      match = share > match.share ? new Match(reading, share) : match;
    }
    return match;
  }

  /** Beside bare numbers, the K of 1.5K is no unit that all of them share. */
  private boolean isMultiplier(String unit) {
    return unit.matches("[KkMGT](i?B)?") && sample.share(".*[1-9][0-9.,]*") > 0;
  }

  private String commonUnit() {
    Map<String, Integer> counts = new TreeMap<>(Map.of("", 0));
    for (String text : sample.texts()) {
      Matcher after = UNIT_AFTER.matcher(text);
      Matcher before = CODE_BEFORE.matcher(text);
      if (after.matches()) {
        counts.merge(after.group(1), 1, Integer::sum);
      } else if (before.matches()) {
        counts.merge(before.group(1), isCurrency(before.group(1)) ? 1 : 0, Integer::sum);
      }
    }
    String unit = Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
    return counts.containsKey(unit + "s") && unit.length() > 2 ? unit + "s" : unit;
  }

  private static boolean isCurrency(String code) {
    try {
      return Currency.getInstance(code).getDefaultFractionDigits() >= 0;
    } catch (IllegalArgumentException noSuchCode) {
      return false;
    }
  }
}
