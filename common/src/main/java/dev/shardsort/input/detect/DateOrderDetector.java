package dev.shardsort.input.detect;

import dev.shardsort.options.CellType;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells in which order a column's dates have their day, month and year.
 *
 * @param seesAll whether every date that could have its day or its month first is among the cells
 */
record DateOrderDetector(Doubts doubts, boolean seesAll, SortOptions options) {
  private static final SortColumn DAY_FIRST = reading(ValueStyle.USUAL);
  private static final SortColumn MONTH_FIRST = reading(ValueStyle.MONTH_FIRST);
  private static final SortColumn YEAR_FIRST = reading(ValueStyle.YEAR_FIRST);
  private static final SortColumn NO_YEAR = reading(ValueStyle.NO_YEAR);

  private static final Pattern MONTH_AND_NUMBER = Pattern.compile("(\\p{L}+)\\.? ([0-9]{2})");
  private static final Pattern SHORT_NUMBERS =
      Pattern.compile("([0-9]{1,2})\\D+[0-9]{0,2}\\D+([0-9]{1,2})(\\D.*)?");

  /** {@code all} has more cells, for when the first leave a doubt. */
  SortColumn detect(ColumnSample first, Supplier<ColumnSample> all) {
    boolean decided =
        first.lead(DAY_FIRST, MONTH_FIRST) != 0 || first.disputed(DAY_FIRST, MONTH_FIRST).isEmpty();
    ColumnSample sample = decided ? first : all.get();
    SortColumn yearLast = sample.lead(MONTH_FIRST, DAY_FIRST) > 0 ? MONTH_FIRST : DAY_FIRST;
    if (sample.disputed(yearLast, YEAR_FIRST).isPresent() && isYearFirst(sample, yearLast)) {
      return YEAR_FIRST;
    }
    if (sample.lead(DAY_FIRST, MONTH_FIRST) == 0) {
      checkDayOrMonth(sample);
    }
    return sample.disputed(yearLast, NO_YEAR).isPresent()
            && yearLast.equals(DAY_FIRST)
            && lacksYear(sample)
        ? NO_YEAR
        : yearLast;
  }

  private void checkDayOrMonth(ColumnSample sample) {
    Optional<String> disputed = sample.disputed(DAY_FIRST, MONTH_FIRST);
    // Nobody writes the month first between dots.
    if (disputed.isPresent()
        && sample.share("(.*[ \\[])?[0-9]{1,2}[-/ ][0-9].*") > 0
        && (!seesAll || sample.ordersDiffer(DAY_FIRST, MONTH_FIRST))) {
      String unused =
          options.has(Settings.DATE_FORMAT) ? ", and the given --date-format does not fit it" : "";
      doubts.refuse(
          disputed.get(),
          "may have its day or its month first"
              + unused
              + "; say which, as with --date-format dd/MM/yyyy or MM/dd/yyyy");
    }
  }

  /** Of 23-12-30, the year is the end whose numbers lie closer together. */
  private boolean isYearFirst(ColumnSample sample, SortColumn yearLast) {
    int lead = sample.lead(YEAR_FIRST, yearLast);
    if (lead != 0 || !sample.ordersDiffer(yearLast, YEAR_FIRST)) {
      return lead > 0;
    }
    IntSummaryStatistics leading = new IntSummaryStatistics();
    IntSummaryStatistics trailing = new IntSummaryStatistics();
    for (String text : sample.texts()) {
      Matcher numbers = SHORT_NUMBERS.matcher(text);
      if (numbers.matches()) {
        leading.accept(Integer.parseInt(numbers.group(1)));
        trailing.accept(Integer.parseInt(numbers.group(2)));
      }
    }
    if (leading.getCount() == 0
        || trailing.getMax() - trailing.getMin() <= leading.getMax() - leading.getMin()) {
      return false;
    }
    boolean yearFirst = sample.share("[0-9]{2}-[0-9]{2}-[0-9]{2}.*") == 1;
    doubts.warn(
        sample.disputed(yearLast, YEAR_FIRST).orElseThrow(),
        "was read with its year "
            + (yearFirst ? "first" : "last")
            + ", but may be the other way round; say which, as with --date-format yy-MM-dd or dd-MM-yy");
    return yearFirst;
  }

  /**
   * "Jan 25" is a day where there are more numbers than months; "Jan-25" is how spreadsheets write
   * a month.
   */
  private boolean lacksYear(ColumnSample sample) {
    Set<String> months = new HashSet<>();
    Set<String> numbers = new HashSet<>();
    for (String text : sample.texts()) {
      Matcher parts = MONTH_AND_NUMBER.matcher(text);
      if (parts.matches()) {
        months.add(parts.group(1));
        numbers.add(parts.group(2));
      }
    }
    // One digit, an ordinal or a weekday can only go with a day.
    boolean surelyDays =
        sample.share("\\p{L}+\\.?[- ][0-9]|.*[0-9](st|nd|rd|th)|\\p{L}+,? \\p{L}+ [0-9]+") > 0;
    if (sample.lead(NO_YEAR, DAY_FIRST) < 0 || numbers.isEmpty() || surelyDays) {
      return surelyDays;
    }
    boolean days = numbers.size() >= months.size();
    if (sample.ordersDiffer(DAY_FIRST, NO_YEAR)) {
      doubts.warn(
          sample.disputed(DAY_FIRST, NO_YEAR).orElseThrow(),
          "was read as a month and a "
              + (days ? "day" : "year")
              + "; to be sure, use --date-format 'MMM d' or 'MMM yy'");
    }
    return days;
  }

  private static SortColumn reading(ValueStyle style) {
    return SortColumn.reading(CellType.DATE, style, "");
  }
}
