package dev.shardsort.input.detect;

import static dev.shardsort.options.SortColumn.reading;

import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.CellType;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.options.Setting;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.support.text.Printable;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Reviews a type that was inferred: where another would fit as well and give another order, it
 * warns.
 *
 * @param hasNa whether a cell is {@code NA}
 */
record TypeDoubts(ColumnSample sample, Doubts doubts, Layout layout, BooleanSupplier hasNa) {
  private static final SortColumn NATURAL = reading(CellType.NATURAL);
  private static final SortColumn DURATION = reading(CellType.DURATION);
  private static final SortColumn VERSION = reading(CellType.VERSION);
  private static final SortColumn AMOUNT = reading(CellType.AMOUNT);

  /** Text with this share of values is suspect. */
  private static final double SUSPECT_SHARE = 0.2;

  private static final double MOST = 0.5;

  private static final String JSON_CONTAINER = "(?s)\\[.*]|\\{.*}";
  private static final String MONTH_AND_YEAR = "(0?[1-9]|1[0-2])\\.(19|20)[0-9]{2}";

  /**
   * Cells that no reader takes, but that their author hardly meant as text.
   *
   * @param matters whether the order of text may be wrong for these cells
   */
  private record Lookalike(
      String pattern, String what, String advice, Predicate<ColumnSample> matters) {}

  private static final List<Lookalike> LOOKALIKES =
      List.of(
          new Lookalike(
              "(\\p{L}+\\.?,? )?([0-9]{1,2}(\\.|er)?[- ](de )?\\p{L}{3,}\\.?,?[- ](de )?([0-9]{2}|[0-9]{4})|\\p{L}{3,}\\.? [0-9]{1,2},? [0-9]{4})(\\W.*)?",
              "a date",
              "give its language with --locale, or its form with --date-format",
              sample -> true),
          new Lookalike(
              "[0-9]{1,2}([-/.])[0-9]{1,2}\\1([0-9]{2}|[0-9]{4})([ T].*)?|(Q[1-4]|[0-9]{1,2}/)[- ]?[0-9]{4}",
              "a date", "give its form with --date-format", sample -> true),
          new Lookalike(
              "[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}[ T][0-9]{1,2}[:.][0-9]{2}.+",
              "a date",
              "give its form with --date-format",
              sample -> varies(sample, cell -> cell.replaceAll("[0-9]", "0"))),
          new Lookalike(
              "0[xX]\\p{XDigit}+",
              "a hexadecimal number",
              "pad the numbers with zeros to one length",
              sample -> varies(sample, String::length)),
          new Lookalike(
              "[<>≤≥~]=? ?[-+]?[0-9.,]+|[0-9][0-9.,]*( ?[-–] ?[0-9.,]+|\\+)?( \\p{L}{1,8}|[^\\P{L}a-fA-F]\\p{L}{0,3})?",
              "a number",
              "give its type, such as :natural, :num or :size",
              sample -> sample.ordersDiffer(reading(CellType.TEXT), NATURAL)));

  /** Returns the reading to use, which is {@code chosen} unless the cells show better. */
  SortColumn review(SortColumn chosen, TypeTable.Match nearest, ColumnSpec by) {
    switch (chosen.type()) {
      case TEXT -> reviewText(chosen, nearest, by);
      case NUM -> {
        return reviewNumbers(chosen, by);
      }
      case SIZE -> reviewSizes(chosen);
      case DATE -> {
        return reviewDates(chosen);
      }
      default -> {}
    }
    return chosen;
  }

  /**
   * {@code --limit} drops rows of a group, so it matters if numbers that are spelled differently
   * make one.
   */
  static void reviewGroups(SortColumn column, ColumnSample sample, Doubts doubts) {
    String padded = "-?0[0-9].*";
    String respelled = padded + "|\\+.*|.*[.,][0-9]*0|.*[0-9][eE][-+]?[0-9]+";
    if (column.inferred() && column.type() == CellType.NUM && sample.share(respelled) > 0) {
      boolean isPadded = sample.share(padded) > 0;
      if (varies(
          sample,
          cell ->
              (isPadded ? cell : cell.replaceFirst("^-?[0-9]+", "")).replaceAll("[0-9]", "0"))) {
        doubts.warn(
            sample.example(respelled),
            "was read as a number, so other spellings of that are in its group of --per; add :text to keep them apart, or :num to join them");
      }
    }
  }

  private void reviewText(SortColumn text, TypeTable.Match nearest, ColumnSpec by) {
    String first = sample.texts().get(0);
    if (first.length() == 2 && sample.share("[A-Z]{2}") == 1 && hasNa.getAsBoolean()) {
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
    } else if (!layout.dialect().hasCells() && sample.share(JSON_CONTAINER) > MOST) {
      doubts.warn(
          sample.example(JSON_CONTAINER),
          "was sorted as text; to sort by what is in it, give a path such as "
              + Printable.of(by.column())
              + (sample.example(JSON_CONTAINER).startsWith("[") ? ".0" : ".NAME")
              + ", or else add :text");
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
      reviewLookalikes();
    }
  }

  private void reviewLookalikes() {
    for (Lookalike lookalike : LOOKALIKES) {

      if (sample.share(lookalike.pattern) > MOST
          && sample.size() > 1
          && lookalike.matters.test(sample)) {
        String example = sample.example(lookalike.pattern);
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
  private SortColumn reviewNumbers(SortColumn numbers, ColumnSpec by) {
    if (sample.share(MONTH_AND_YEAR) == 1 && sample.ordersDiffer(numbers, reading(CellType.DATE))) {
      if (sample.share("0.*") > 0) {
        return reading(CellType.DATE);
      }
      doubts.warn(
          sample.texts().get(0),
          "was read as a decimal, but may be a month; say which with :num or --date-format MM.yyyy");
    }
    boolean named = by.column().matches("(?i).*(ver|version|release)");
    if (numbers.style() == ValueStyle.USUAL
        && sample.size() > 1
        && sample.share("[0-9]{1,3}\\.[0-9]") > 0
        && sample.share("[0-9]{1,3}\\.([0-9]|[1-9][0-9])") == 1
        && (named || sample.share(".*\\.[1-9]0") > 0)
        && sample.ordersDiffer(numbers, VERSION)) {
      String example = sample.example(".*\\.[0-9]{2}");
      doubts.warn(
          example,
          "was read as a decimal, but may be a version; say which with :num, :version or :text");
    }
    return numbers;
  }

  private void reviewSizes(SortColumn sizes) {
    boolean surelyBytes = sample.share(".*([0-9]{3} ?B|[GP]|[KkMGT]i?B)") > 0;
    if (!surelyBytes && sample.share("[0-9]+ ?B") > 0 && sample.ordersDiffer(sizes, AMOUNT)) {
      String example = sample.example("[0-9]+ ?B");
      doubts.warn(
          example, "was read as bytes, but may be billions; say which with :size or :amount");
    }
  }

  private SortColumn reviewDates(SortColumn dates) {
    String first = sample.texts().get(0);
    if (sample.share("[0-9]+:[0-9]{2}([.,][0-9]+)?") > 0
        && sample.lead(DURATION, dates) >= 0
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
        && (sample.share("[0-9]\\..*") == 1
            || (sample.share(".*\\b0.*") == 0 && sample.share(".*\\b[0-9]\\..*") > 0))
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
    return layout.judgedRows().stream().anyMatch(cells -> cells.size() < width);
  }

  private static boolean varies(ColumnSample sample, Function<String, Object> property) {
    return sample.texts().stream().map(property).distinct().count() > 1;
  }
}
