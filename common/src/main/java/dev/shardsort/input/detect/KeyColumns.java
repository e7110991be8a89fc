package dev.shardsort.input.detect;

import dev.shardsort.SortException;
import dev.shardsort.options.CellType;
import dev.shardsort.options.Setting;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.key.ColumnEvidence;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * How the columns of {@code --by} are read: a guess from one file's first rows, until the whole
 * input has confirmed it.
 */
final class KeyColumns {
  private final Layout layout;
  private final Guesses guesses;
  private final ColumnTypeDetector detector;
  private final ColumnTypeDetector.Result guess;
  private final boolean isCertain;

  /** The latest judgement, whose doubts are the ones that hold. */
  private ColumnTypeDetector.Result judged;

  /** {@code inputs} are the names of all of the job's files. */
  KeyColumns(Layout layout, SortOptions options, List<String> inputs, Guesses guesses) {
    this.layout = layout;
    this.guesses = guesses;
    this.detector = new ColumnTypeDetector(layout, options, inputs);
    this.guess = detector.detect(guesses.evidence());
    this.judged = guess;
    this.isCertain =
        guess.columns().stream().noneMatch(each -> each.column().isGuessed())
            || (inputs.size() == 1
                && layout.rows().isWholeFile()
                && guesses.evidence().isEmpty()
                && guess.sawAllCells());
    if (isCertain) {
      checkSettled();
    }
  }

  List<ColumnTypeDetector.Resolved> resolved() {
    return guess.columns();
  }

  List<String> warnings() {
    return judged.warnings();
  }

  boolean hasRows() {
    return layout.rows().count() > layout.header().rows();
  }

  /** See {@link Findings.RowWatch#rowBytes}. */
  int rowBytes() {
    FirstRows rows = layout.rows();
    return isCertain
        ? 0
        : 1 + (rows.start(rows.count()) - rows.start(0)) / Math.max(1, rows.count());
  }

  /**
   * Judges by all cells. Returns true if the guess was wrong, and has been revised; it fails
   * instead if the job cannot start again.
   */
  boolean review(ReadStatistics read, List<ColumnEvidence> seen, boolean canStartAgain) {
    Optional<ColumnTypeDetector.Resolved> absent = firstAbsent(read);
    // Only a type shows that the user expects a member which may be in no row.
    if (absent.isPresent() && absent.get().column().inferred() && !jsonPaths().isEmpty()) {
      throw Header.unknown(absent.get().by().column(), layout.rows().file(), jsonPaths(), "");
    }
    // An earlier attempt may have told forms apart that this one took for the same.
    List<ColumnEvidence> evidence = ColumnEvidence.join(guesses.evidence(), seen);
    if (!evidence.isEmpty()) {
      ColumnTypeDetector.Result whole = detector.detect(evidence);
      for (int i = 0; i < whole.columns().size(); i++) {
        ColumnTypeDetector.Resolved right = whole.columns().get(i);
        SortColumn used = guess.columns().get(i).column();
        if (!used.isGuessed() || right.sample().agree(used, right.column())) {
          continue;
        }
        if (canStartAgain && guesses.mayRevise()) {
          guesses.revise(evidence);
          return true;
        }
        if (canStartAgain) {
          whole
              .warnings()
              .add(
                  "no one reading fits all of column '"
                      + used.name()
                      + "', which was sorted as "
                      + Setting.nameOf(used.type())
                      + "; give its type, as in --by "
                      + used.name()
                      + ":"
                      + Setting.nameOf(right.column().type()));
        } else if (!advice(used, right).isEmpty()) {
          // No option names a unit. Cells that have one get the warning for those that do not fit.
          throw tooLate(used, right);
        }
      }
      judged = whole;
    }
    checkSettled();
    return false;
  }

  /** Fails if the cells so far leave a doubt in which no reading is likelier. */
  void checkSettled() {
    if (!judged.refusals().isEmpty()) {
      throw SortException.usage(judged.refusals().get(0));
    }
  }

  /**
   * What to say of a column of {@code --by} that no row has. It fails for one of groups or
   * partitions.
   */
  Optional<String> absent(ReadStatistics read) {
    ColumnTypeDetector.Resolved absent = firstAbsent(read).orElse(null);
    if (absent == null) {
      return Optional.empty();
    }
    Set<String> paths = jsonPaths();
    if (absent.column().role() != SortColumn.Role.ORDER) {
      throw Header.unknown(absent.by().column(), layout.rows().file(), paths, "");
    }
    String others = paths.isEmpty() ? "" : " (the first rows have " + Header.list(paths) + ")";
    return Optional.of("no row has the column '" + absent.column().name() + "'" + others);
  }

  /** One whose type is inferred, if there is such a one. */
  private Optional<ColumnTypeDetector.Resolved> firstAbsent(ReadStatistics read) {
    ColumnTypeDetector.Resolved first = null;
    for (int i = 0;
        i < guess.columns().size() && read.isWhole() && read.records().records() > 0;
        i++) {
      ColumnTypeDetector.Resolved each = guess.columns().get(i);
      if (!read.foundColumns().contains(i)
          && (first == null || (each.column().inferred() && !first.column().inferred()))) {
        first = each;
      }
    }
    return Optional.ofNullable(first);
  }

  private Set<String> jsonPaths() {
    return new ColumnFinder(layout, false).jsonPaths();
  }

  private static SortException tooLate(SortColumn used, ColumnTypeDetector.Resolved right) {
    return SortException.input(
        "the later rows of column '"
            + used.name()
            + "' show that it must be read otherwise than its first rows suggested, and a pipe cannot start again\nRun it again with"
            + advice(used, right)
            + ".");
  }

  private static String advice(SortColumn used, ColumnTypeDetector.Resolved right) {
    SortColumn column = right.column();
    String type =
        used.type() == column.type()
            ? ""
            : " --by " + used.name() + ":" + Setting.nameOf(column.type());
    if (used.style() == column.style() && used.type() == column.type()) {
      return type;
    }
    return type
        + switch (column.style()) {
          case DECIMAL_COMMA -> " --decimal ,";
          case MONTH_FIRST -> " --date-format, such as MM/dd/yyyy";
          case YEAR_FIRST -> " --date-format, such as yy-MM-dd";
          case NO_YEAR -> " --date-format, such as 'MMM d'";
          case PATTERN -> "";
          case USUAL ->
              !type.isEmpty()
                  ? ""
                  : column.type() == CellType.DATE
                      ? " --date-format, such as dd/MM/yyyy"
                      : " --decimal .";
        };
  }
}
