package dev.shardsort.input.detect;

import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.CellType;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What detection knows of logs: how their lines start, and which of their words belong to a date.
 */
final class LogLines {
  /** As after the first word of {@code Wed Jan 15 08:29:51 PM CET 2014}. */
  private static final int MAX_MORE_CELLS = 6;

  private static final int JUDGED_CELLS = 500;

  /** A date takes in a time if more than this share of the rows have one. */
  private static final double SOME = 0.05;

  /** A bare number could be read as a time or an offset, but is far likelier to be a count. */
  private static final String WITH_TIME =
      ".*[0-9]:[0-9]{2}(\\S*|.* ([-+][0-9]{2}:?[0-9]{2}|[A-Za-z./_]+|(19|20)[0-9]{2})]?)";

  private static final String WITH_NAMED_MONTH =
      "(\\p{L}+\\.? [0-9]{1,2}|(\\p{L}+\\.? [0-9]{1,2},?|[0-9]{1,2}\\.? \\p{L}+\\.?) (19|20)[0-9]{2})";

  /** How a log's line starts: with a time that has a comma in it, or that words follow. */
  private static final Pattern LOG_LINE =
      Pattern.compile(
          "\\[?([-0-9/]+|\\p{L}{3} +[0-9]{1,2}(,? [0-9]{4})?)[ T][0-9]{1,2}:[0-9]{2}:[0-9]{2}(,[0-9]{3}[] \\t]|(\\.[0-9]+)?+( [AP]M| [-+][0-9]{4})?+]? +[^\\s,;|]+ )");

  private static final String STARTS_WITH_TIME =
      "\\[?((\\p{L}{3},? +)?([0-9]{1,2} )?\\p{L}{3} +([0-9]{1,2},? )?([0-9]{4} )?|[-0-9/]+ )[0-9]{1,2}:[0-9]{2}.*";

  private LogLines() {}

  /** Whether the text starts as a log whose commas are no delimiters. */
  static boolean hasNoCommaBetweenCells(String text) {
    return LOG_LINE.matcher(text).lookingAt();
  }

  static boolean startsWithTime(String line) {
    return line.matches(STARTS_WITH_TIME);
  }

  /**
   * The place of a column, with the cells after it if they complete its date and are no keys
   * themselves.
   */
  static String widen(
      Layout layout,
      ColumnFinder finder,
      ColumnSpec by,
      List<ColumnSpec> keys,
      SortOptions options) {
    String place = finder.place(by);
    CellSyntax syntax = layout.dialect().cells();
    if ((syntax.isDelimited() && syntax.delimiter() != ' ')
        || !layout.header().names().isEmpty()
        || (by.type() != null && by.type() != CellType.DATE)) {
      return place;
    }
    ColumnSample shorter = sample(finder, place, options);
    boolean isNumber = by.type() == null && shorter.share("[0-9]+") > TypeTable.MOST;
    int usual = 0;
    int more = 1;
    for (; more <= MAX_MORE_CELLS && !isKey(by.number() + more, keys); more++) {
      ColumnSample joined = sample(finder, place + "+" + more + "+" + more, options);
      double share =
          Math.min(fit(joined, options), joined.share(WITH_TIME + "|" + WITH_NAMED_MONTH));
      if (share > (shorter.share(WITH_TIME) > 0 ? TypeTable.MOST : SOME)
          && !joined.texts().equals(shorter.texts())
          && (!isNumber || joined.share(".*\\p{L}{3}.*:.*") > TypeTable.MOST)) {
        usual = more;
        shorter = joined;
      }
    }
    return place + "+" + usual + "+" + (more - 1);
  }

  private static boolean isKey(int number, List<ColumnSpec> keys) {
    return keys.stream().anyMatch(key -> key.number() == number);
  }

  private static ColumnSample sample(ColumnFinder finder, String place, SortOptions options) {
    return new ColumnSample(finder.cells(place, JUDGED_CELLS, cell -> !cell.isMissing()), options);
  }

  private static double fit(ColumnSample sample, SortOptions options) {
    double fit = 0;
    for (ValueStyle style :
        options.has(Settings.DATE_FORMAT)
            ? List.of(ValueStyle.PATTERN)
            : List.of(ValueStyle.USUAL, ValueStyle.MONTH_FIRST, ValueStyle.YEAR_FIRST)) {
      SortColumn reading = SortColumn.reading(CellType.DATE, style, "");
      fit = Math.max(fit, sample.mayFit(reading) ? sample.fits(reading) : 0);
    }
    return fit;
  }
}
