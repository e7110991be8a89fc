package dev.shardsort.input.detect;

import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.CellType;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.options.Setting;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.record.table.Cell;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Reviews a type that was inferred: where another would fit as well and give another order, it
 * warns.
 *
 * @param cellsNamedNa finds a cell that is {@code NA}
 */
record TypeDoubts(
    ColumnSample sample, Doubts doubts, Layout layout, Supplier<List<Cell>> cellsNamedNa) {
  private static final SortColumn NATURAL = reading(CellType.NATURAL);
  private static final SortColumn DURATION = reading(CellType.DURATION);
  private static final SortColumn VERSION = reading(CellType.VERSION);
  private static final SortColumn AMOUNT = reading(CellType.AMOUNT);

  /** Text with this share of values is suspect. */
  private static final double SUSPECT_SHARE = 0.2;

  private static final double MOST = 0.5;

  /** Cells that no reader takes, but that their author hardly meant as text. */
  private record Lookalike(String pattern, String what, String advice) {}

  private static final List<Lookalike> LOOKALIKES =
      List.of(
          new Lookalike(
              "(\\p{L}+\\.?,? )?([0-9]{1,2}(\\.|er)?[- ](de )?\\p{L}{3,}\\.?,?[- ](de )?([0-9]{2}|[0-9]{4})|\\p{L}{3,}\\.? [0-9]{1,2},? [0-9]{4})(\\W.*)?",
              "a date", "give its language with --locale, or its form with --date-format"),
          new Lookalike(
              "[0-9]{1,2}([-/.])[0-9]{1,2}\\1([0-9]{2}|[0-9]{4})([ T].*)?|(Q[1-4]|[0-9]{1,2}/)[- ]?[0-9]{4}",
              "a date", "give its form with --date-format"),
          new Lookalike(
              "[<>≤≥~]=? ?[-+]?[0-9.,]+|[0-9][0-9.,]*( ?[-–] ?[0-9.,]+|\\+)?( \\p{L}{1,8}|[^\\P{L}a-fA-F]\\p{L}{0,3})?",
              "a number",
              "give its type, such as :natural, :num or :size"));

  /** Returns the reading to use, which is {@code chosen} unless the cells show better. */
  SortColumn review(SortColumn chosen, TypeTable.Match nearest, ColumnSpec by) {
    switch (chosen.type()) {
      case TEXT -> reviewText(chosen, nearest);
      case NUM -> reviewNumbers(chosen, by);
      case SIZE -> reviewSizes(chosen);
      case DATE -> {
        return reviewDates(chosen);
      }
      default -> {}
    }
    return chosen;
  }

  private void reviewText(SortColumn text, TypeTable.Match nearest) {
    String first = sample.texts().get(0);
    if (first.length() == 2 && sample.share("[A-Z]{2}") == 1 && !cellsNamedNa.get().isEmpty()) {
      doubts.warn("NA", "was taken as missing, and sorted last; if it is a code, add :text");
    } else if (layout.dialect().charset().name().equals("windows-1252")
        && sample.share(".*[À-ÿ]{4}.*") > MOST) {
      doubts.warn(
          first,
          "was read as Windows-1252, which looks wrong; name the code page, as with --encoding windows-1251");
    } else if (layout.dialect().cells().spacing() == CellSyntax.Spacing.BLANKS && hasRaggedRows()) {
      doubts.warn(
          first,
          "may be the wrong word, since the rows have different numbers of words; name the delimiter with -t, or sort by words with -k");
    } else if (nearest.share() >= SUSPECT_SHARE
        && sample.hasDigits()
        && sample.ordersDiffer(text, nearest.reading())) {
      String type = Setting.nameOf(nearest.reading().type());
      int example =
          IntStream.range(0, sample.size())
              .filter(i -> !sample.keys(nearest.reading()).get(i).isEmpty())
              .findFirst()
              .orElse(0);
      doubts.warn(
          sample.texts().get(example),
          "was sorted as text, since many other cells do not fit the type "
              + type
              + "; to be sure, add :"
              + type
              + ", :natural or :text");
    } else if (sample.hasDigits()) {
      reviewLookalikes(text);
    }
  }

  private void reviewLookalikes(SortColumn text) {
    for (Lookalike lookalike : LOOKALIKES) {
      boolean dates = lookalike.what.equals("a date");
      if (sample.share(lookalike.pattern) > MOST
          && sample.size() > 1
          && (dates || sample.ordersDiffer(text, NATURAL))) {
        String example =
            sample.texts().stream()
                .filter(cell -> cell.matches(lookalike.pattern))
                .findFirst()
                .orElseThrow();
        doubts.warn(
            example,
            "looks like "
                + lookalike.what
                + ", but was sorted as text; "
                + lookalike.advice
                + ", or add :text");
        return;
      }
    }
  }

  /**
   * 1.10 follows 1.9 among versions. Decimals have a fixed number of digits, or no zero at their
   * end.
   */
  private void reviewNumbers(SortColumn numbers, ColumnSpec by) {
    boolean named = by.column().matches("(?i).*(ver|version|release)");
    if (numbers.style() == ValueStyle.USUAL
        && sample.size() > 1
        && sample.share("[0-9]{1,3}\\.[0-9]") > 0
        && sample.share("[0-9]{1,3}\\.([0-9]|[1-9][0-9])") == 1
        && (named || sample.share(".*\\.[1-9]0") > 0)
        && sample.ordersDiffer(numbers, VERSION)) {
      String example =
          sample.texts().stream()
              .filter(cell -> cell.matches(".*\\.[0-9]{2}"))
              .findFirst()
              .orElseThrow();
      doubts.warn(
          example,
          "was read as a decimal, but may be a version; say which with :num, :version or :text");
    }
  }

  private void reviewSizes(SortColumn sizes) {
    boolean surelyBytes = sample.share(".*([0-9]{3} ?B|[GP]|[KkMGT]i?B)") > 0;
    if (!surelyBytes && sample.share("[0-9]+ ?B") > 0 && sample.ordersDiffer(sizes, AMOUNT)) {
      String example =
          sample.texts().stream()
              .filter(cell -> cell.matches("[0-9]+ ?B"))
              .findFirst()
              .orElseThrow();
      doubts.warn(
          example, "was read as bytes, but may be billions; say which with :size or :amount");
    }
  }

  private SortColumn reviewDates(SortColumn dates) {
    String first = sample.texts().get(0);
    if (sample.share("[0-9]+:[0-9]{2}([.,][0-9]+)?") > 0
        && sample.fits(DURATION) >= sample.fits(dates)
        && sample.ordersDiffer(dates, DURATION)) {
      // Beside 1:02:03, only minutes and seconds can be 59:30.
      if (sample.share("(2[5-9]|[3-9][0-9]|[0-9]{3}):[0-9]{2}|[0-9]+:[0-9]{2}[.,][0-9]+") > 0) {
        return DURATION;
      }
      doubts.warn(
          first,
          "is among times of two and of three parts; those of two were read as hours and minutes; say which with :date or :duration");
    } else if (hasNoYear("Dec") && hasNoYear("Jan") && !hasNoYear("Ju[nl]")) {
      doubts.warn(
          first, "has no year, so January was sorted before December; to accept that, add :date");
    } else if (sample.share("[0-9]{1,2}\\.[0-9]{1,2}\\.[0-9]{2}") == 1
        && sample.share("[0-9]\\..*") == 1
        && sample.ordersDiffer(dates, VERSION)) {
      doubts.warn(
          first, "was read as a date, but may be a version; say which with :date or :version");
    }
    return dates;
  }

  /** As in syslog. */
  private boolean hasNoYear(String month) {
    return sample.share(month + " +[0-9]{1,2} [0-9]{2}:[0-9:.]+") > 0;
  }

  private boolean hasRaggedRows() {
    int width = layout.dialect().cells().width();
    return layout.rows().filledRows(layout.header().rows(), Layout.JUDGED_ROWS).stream()
        .anyMatch(cells -> cells.size() < width);
  }

  private static SortColumn reading(CellType type) {
    return SortColumn.reading(type, ValueStyle.USUAL, "");
  }
}
