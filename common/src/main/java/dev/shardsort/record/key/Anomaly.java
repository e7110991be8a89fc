package dev.shardsort.record.key;

import dev.shardsort.options.Setting;
import dev.shardsort.options.SortColumn;
import java.util.List;
import java.util.StringJoiner;

/**
 * Something doubtful about a record, which does not stop the sort. A job gives one warning for
 * each.
 *
 * @param one what to say of one record
 * @param several what to say after the number of several
 * @param advice the rest of the warning
 * @param isOfEncoding whether it shows that the guess of the encoding was wrong
 */
public record Anomaly(String one, String several, String advice, boolean isOfEncoding) {
  public static final Anomaly POSSIBLE_ESCAPE =
      new Anomaly(
          "row looks",
          "rows look",
          " cut at a backslash; if that escapes what follows, use --escape '\\', else --escape ''");
  public static final Anomaly MISALIGNED =
      new Anomaly(
          "row does",
          "rows do",
          " not keep to the columns of the first rows, and may be misplaced; to sort by words, use -k");
  public static final Anomaly JOINED_ROWS =
      new Anomaly(
          "row has",
          "rows have",
          " lines in quotes that each look like a row; if quotes mean nothing here, use --no-quotes");
  public static final Anomaly REPEATED_HEADER =
      new Anomaly(
          "row repeats the header, and was",
          "rows repeat the header, and were",
          " sorted among the others; name the files that were joined one by one, or use --no-header if that is a row");
  public static final Anomaly COMMENT =
      new Anomaly(
          "line looks like a comment or a section's title, but was",
          "lines look like comments or sections' titles, but were",
          " sorted among the rows; --header and --footer keep lines only on top and at the bottom");

  private Anomaly(String one, String several, String advice) {
    this(one, several, advice, /* isOfEncoding= */ false);
  }

  public static Anomaly notUtf8(List<SortColumn> columns) {
    return new Anomaly(
        "cell is not UTF-8",
        "cells are not UTF-8",
        " in "
            + nameOf(columns)
            + ", although the first rows are; name the encoding with --encoding",
        /* isOfEncoding= */ true);
  }

  public static Anomaly outOfOrder(List<SortColumn> columns) {
    return new Anomaly(
        "row of the inputs is",
        "rows of the inputs are",
        " out of order by "
            + nameOf(columns)
            + ", so the output of -m is not sorted; leave out -m, or give --by the types that the inputs were sorted by");
  }

  public static Anomaly missingGroup(SortColumn column) {
    return new Anomaly(
        "row has",
        "rows have",
        " no value in "
            + nameOf(List.of(column))
            + ", and --limit took all such rows for one group; another --per keeps them apart");
  }

  public static Anomaly missingButLast(SortColumn column) {
    return new Anomaly(
        "row has",
        "rows have",
        " no value in "
            + nameOf(List.of(column))
            + "; such rows sort last, so --keep last prefers them. To prefer values, reverse the column's direction and leave out --keep last");
  }

  public static Anomaly misfit(SortColumn column) {
    return new Anomaly(
        "cell does not fit its",
        "cells do not fit their",
        " column's type, and sorted after those that do: '"
            + column.name()
            + "' is "
            + Setting.nameOf(column.type())
            + switch (column.type()) {
              case DATE -> "; to read it otherwise, use --date-format or add :text";
              case NUM ->
                  "; to read it otherwise, use --decimal or add a type such as :natural or :text";
              case LISTED -> "; add them to --value-list";
              default -> "; to read it otherwise, add a type such as :natural or :text";
            });
  }

  public String warning(long count, String firstPlace) {
    return count + " " + (count == 1 ? one : several) + advice + "; the first is in " + firstPlace;
  }

  private static String nameOf(List<SortColumn> columns) {
    StringJoiner names =
        new StringJoiner("', '", columns.size() == 1 ? "column '" : "columns '", "'")
            .setEmptyValue("the whole row");
    for (SortColumn column : columns) {
      names.add(column.name());
    }
    return names.toString();
  }
}
