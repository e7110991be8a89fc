package dev.shardsort.input.detect;

import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.List;

/**
 * The first stage of detection: scores each of the {@link DialectCandidates} on a file's rows, and
 * takes the best.
 */
record DialectDetector(FileStart start, SortOptions options, List<String> warnings) {
  /** More than all else together: the user knows which columns there are. */
  private static final double HAS_COLUMNS = 4;

  /** A header of one cell says that there is one column, whatever its cells hold. */
  private static final double AGAINST_HEADER = -0.5;

  /** Only the header has the delimiter. */
  private static final double ONLY_HEADER = 0.1;

  private static final double OTHER_WIDTH_THAN_HEADER = 0.8;
  private static final double UNFINISHED = -0.3;

  /** These two only break ties. */
  private static final double CLEAN_CELLS = 0.05;

  private static final double PER_COLUMN = 1e-6;

  /** A delimiter that fits this well is not doubted for blanks. */
  private static final double GOOD_FIT = 0.8;

  private static final double NEARLY_PERFECT_FIT = 0.98;

  /** Blanks stand in every text, so they need to fit a little better than a delimiter. */
  private static final double OF_BLANKS = 0.9;

  private static final int CLEANNESS_ROWS = 20;

  private record Scored(Layout layout, double score) {}

  Dialect detect() {
    if (!start.lines().hasCells()) {
      return start.lines();
    }
    DialectCandidates candidates = new DialectCandidates(start, options);
    List<Scored> all = new ArrayList<>();
    candidates.delimited().forEach(syntax -> all.add(score(syntax)));
    if (all.stream().anyMatch(each -> fitsWithHeader(each.layout))) {
      // Better to say that a column is unknown than to find it by a delimiter that hardly fits.
      all.removeIf(each -> fit(each.layout) < NEARLY_PERFECT_FIT && !namesAnyKey(each.layout));
    } else if (best(all).score < HAS_COLUMNS + GOOD_FIT) {
      boolean oneColumnWillDo = best(all).score >= HAS_COLUMNS;
      for (CellSyntax syntax : candidates.blankSeparated()) {
        Scored spaced = score(syntax);
        if (!oneColumnWillDo || splitsOffValue(spaced.layout)) {
          all.add(spaced);
        }
      }
    }
    Scored best = byHeader(best(all), all);
    warnOfTie(best, all);
    warnings.addAll(candidates.doubts(best.layout.dialect().cells()));
    Dialect dialect =
        start.lines().withCells(best.layout.dialect().cells().withWidth(finalWidth(best.layout)));
    if (!options.has(Settings.ENCODING)) {
      EncodingDetector.doubt(start.text(), dialect).ifPresent(warnings::add);
    }
    // Without tabs, a row could not be told from a sequence.
    return dialect.framing().endsInFasta() && dialect.cells().delimiter() != '\t'
        ? dialect.withFraming(Dialect.Framing.ROWS)
        : dialect;
  }

  /**
   * Tabs may guard cells from a spreadsheet. The line that they would make a title then names the
   * columns by another delimiter.
   */
  private static Scored byHeader(Scored best, List<Scored> all) {
    Header header = best.layout.header();
    for (Scored other : header.rows() == 1 && header.names().isEmpty() ? all : List.<Scored>of()) {
      Header own = other.layout.header();
      if (own.namesRow() == 0
          && own.names().size() > best.layout.width()
          && Math.abs(own.names().size() - other.layout.width()) <= 1
          && other.score >= HAS_COLUMNS + OTHER_WIDTH_THAN_HEADER) {
        return other;
      }
    }
    return best;
  }

  private static boolean fitsWithHeader(Layout layout) {
    return layout.header().namesRow() == 0
        && layout.header().names().size() == layout.width()
        && fit(layout) >= NEARLY_PERFECT_FIT;
  }

  private boolean namesAnyKey(Layout layout) {
    return options.keyColumns().stream()
        .flatMap(by -> ColumnSpec.read(by, layout::hasColumn).stream())
        .anyMatch(key -> layout.header().has(key.column()));
  }

  private static Scored best(List<Scored> all) {
    Scored best = all.get(0);
    for (Scored each : all) {
      best = each.score > best.score ? each : best;
    }
    return best;
  }

  private Scored score(CellSyntax syntax) {
    Layout layout =
        Layout.of(start, start.lines().withCells(syntax), null, options, Layout.JUDGED_ROWS);
    double fit = fit(layout) * (syntax.isDelimited() ? 1 : OF_BLANKS);
    return new Scored(
        layout,
        (hasColumns(layout) ? HAS_COLUMNS : 0)
            + fit
            + (layout.rows().endsUnfinished() ? UNFINISHED : 0));
  }

  private boolean hasColumns(Layout layout) {
    for (String by : options.keyColumns()) {
      for (ColumnSpec key : ColumnSpec.read(by, layout::hasColumn)) {
        if (!layout.usuallyHasColumn(key.column())) {
          return false;
        }
      }
    }
    return true;
  }

  /** How alike the rows below the header are; 0 for one column. */
  private static double fit(Layout layout) {
    int named = layout.header().names().size();
    if (layout.width() <= 1) {
      return named > 1 ? ONLY_HEADER : 0;
    }
    if (named == 1) {
      return AGAINST_HEADER;
    }
    List<List<String>> rows = layout.rows().filledRows(layout.header().rows(), Layout.JUDGED_ROWS);
    double alike = named > 0 ? 1 : 0;
    for (List<String> cells : rows) {
      alike += cells.size() == layout.width() ? 1 : cells.size() == 1 ? 0 : 0.5;
    }
    double share = alike / (rows.size() + (named > 0 ? 1 : 0));
    return share * (named == 0 || named == layout.width() ? 1 : OTHER_WIDTH_THAN_HEADER)
        + CLEAN_CELLS * cleanShare(rows.subList(0, Math.min(CLEANNESS_ROWS, rows.size())))
        + PER_COLUMN * layout.width();
  }

  /** The share of cells without another delimiter. Commas stand in numbers and sentences too. */
  private static double cleanShare(List<List<String>> rows) {
    int clean = 1;
    int all = 1;
    for (List<String> cells : rows) {
      for (String cell : cells) {
        boolean stray = cell.contains("\t") || cell.contains(";") || cell.contains("|");
        all++;
        clean +=
            stray
                    || (cell.contains(",")
                        && !cell.contains(", ")
                        && !cell.matches("[^,]*([0-9],[0-9][^,]*)+"))
                ? 0
                : 1;
      }
    }
    return (double) clean / all;
  }

  /**
   * Where whole lines would do as the one column, only a first word that is a value or begins a
   * date, in lines that are none, speaks for blanks.
   */
  private boolean splitsOffValue(Layout layout) {
    FirstRows rows = layout.rows();
    int last = rows.count() - 1;
    ValueKinds kinds = new ValueKinds();
    return last >= 0
        && (kinds.ofColumn(rows.filledRows(layout.header().rows(), CLEANNESS_ROWS), 0).isValue()
            || LogLines.startsWithTime(rows.text(last)))
        && !kinds.of(rows.text(last)).isValue();
  }

  /** Between blanks the last named cell takes the rest of its line. */
  private static int finalWidth(Layout layout) {
    int named = layout.header().names().size();
    boolean byHeader =
        layout.width() <= 1 || layout.dialect().cells().spacing() == CellSyntax.Spacing.BLANKS;
    return Math.max(1, byHeader && named > 0 ? named : layout.width());
  }

  private void warnOfTie(Scored best, List<Scored> all) {
    CellSyntax chosen = best.layout.dialect().cells();
    for (Scored other : all) {
      CellSyntax rival = other.layout.dialect().cells();
      if (other.score == best.score
          && best.layout.width() > 1
          && chosen.isDelimited()
          && rival.delimiter() != chosen.delimiter()) {
        warnings.add(
            start.text().file()
                + ": cells were taken to end at "
                + name(chosen)
                + ", but "
                + name(rival)
                + " fits as well; say which with -t");
        return;
      }
    }
  }

  /** What messages call the delimiter. */
  static String name(CellSyntax syntax) {
    return switch (syntax.spacing()) {
      case BLANKS -> "blanks";
      case ALIGNED -> "alignment";
      default ->
          syntax.delimiter() == '\t'
              ? "tab"
              : syntax.delimiter() == 1 ? "'\\x01'" : "'" + Printable.of(syntax.separator()) + "'";
    };
  }
}
