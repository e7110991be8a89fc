package dev.shardsort.input.detect;

import dev.shardsort.SortException;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.bytes.Hashes;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Accounts for the comments, titles and headers on top of a job's files. Only those of the first
 * file are written. A later file's line must repeat one of them, or clearly be no row.
 */
final class TopLines {
  private final Layout first;
  private final SortOptions options;
  private final Set<String> leftOutOf = new LinkedHashSet<>();

  /**
   * Hashes of the first file's comments, sorted. The lines themselves may take a sixteenth of the
   * budget.
   */
  private long @Nullable [] commentHashes;

  private long leftOutLines;
  private String firstLeftOut = "";

  TopLines(Layout first, SortOptions options) {
    this.first = first;
    this.options = options;
  }

  /** Refuses a later file that has a possible row on top, and notes its other lines that differ. */
  synchronized void checkLater(Layout later) {
    FirstRows rows = later.rows();
    if (later.hasTopOf(first)) {
      return;
    }
    RowShape shape = later.dialect().hasCells() ? new RowShape(later, first) : null;
    rows.forEachComment(
        (line, number) -> {
          if (!line.isBlank() && !isCommentOfFirst(line) && !namesColumns(later, line)) {
            if (shape != null && commentMayBeRow(later, line, shape)) {
              throw refusal(
                  later,
                  number,
                  line,
                  "if it is a comment, give its mark with --comment; if it is a row, use --comment ''");
            }
            leaveOut(later, number, line);
          }
        });
    List<String> unrepeated = new ArrayList<>();
    for (int i = 0; i < first.header().rows(); i++) {
      unrepeated.add(first.rows().text(i));
    }
    for (int i = 0; i < later.header().rows(); i++) {
      String line = rows.text(i);
      if (i != later.header().namesRow()
          && !unrepeated.remove(line)
          && !isEmptyOrRule(later, i)
          && !namesColumns(later, line)) {
        if (shape != null
            && shape.mayBeRow(rows.cells(i))
            && !isLikeTitleOfFirst(later, i, shape)) {
          throw refusal(
              later,
              rows.line(i),
              line,
              "move it below the header or remove it; to sort every line, use --no-header");
        }
        leaveOut(later, rows.line(i), line);
      }
    }
  }

  synchronized List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    rowOnTopOfFirst().ifPresent(warnings::add);
    if (leftOutLines > 0) {
      warnings.add(
          "only the top of "
              + first.rows().file()
              + " was written; "
              + (leftOutLines == 1
                  ? "1 comment or title line that it lacks was"
                  : leftOutLines + " comment or title lines that it lacks were")
              + " left out of "
              + (leftOutOf.size() == 1 ? "a later file" : leftOutOf.size() + " later files")
              + "; the first is "
              + firstLeftOut);
    }
    return warnings;
  }

  /** Such a row is not lost, but it is out of order. */
  private Optional<String> rowOnTopOfFirst() {
    if (first.dialect().hasCells() && !options.has(Settings.HEADER)) {
      for (int i = 0; i < first.header().namesRow(); i++) {
        List<String> cells = first.rows().cells(i);
        if (!isLabel(cells) && new RowShape(first, first).isLikeRow(cells)) {
          return Optional.of(
              place(first, first.rows().line(i), first.rows().text(i))
                  + " looks like a row, but stands above the header and stayed on top; if that is right, use --header "
                  + (first.rows().line(first.header().rows()) - 1));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * A bare # starts a row as easily as a comment. With a space after it, the values must fit too.
   */
  private boolean commentMayBeRow(Layout later, String line, RowShape shape) {
    if (options.has(Settings.COMMENT) || !line.startsWith("#") || line.startsWith("##")) {
      return false;
    }
    List<String> cells = later.rows().cellsOf(line);
    return shape.isLikeRow(cells)
        || (!line.startsWith("# ") && line.length() > 1 && shape.hasUsualWidth(cells));
  }

  /**
   * Whether the first file has a line of the same shape in the same place, as two monthly exports
   * have their titles.
   */
  private boolean isLikeTitleOfFirst(Layout later, int row, RowShape shape) {
    if (later.header().rows() != first.header().rows()
        || later.header().namesRow() != first.header().namesRow()) {
      return false;
    }
    List<String> cells = later.rows().cells(row);
    List<String> title = first.rows().cells(row);
    return cells.stream()
            .map(String::isBlank)
            .toList()
            .equals(title.stream().map(String::isBlank).toList())
        && (isLabel(cells) || !shape.mayBeFullRow(cells));
  }

  private boolean isCommentOfFirst(String line) {
    if (commentHashes == null) {
      LongStream.Builder hashes = LongStream.builder();
      first.rows().forEachComment((comment, number) -> hashes.add(hash(comment)));
      commentHashes = hashes.build().sorted().toArray();
    }
    return Arrays.binarySearch(commentHashes, hash(line)) >= 0;
  }

  private void leaveOut(Layout later, long number, String line) {
    if (leftOutLines++ == 0) {
      firstLeftOut = place(later, number, line);
    }
    leftOutOf.add(later.rows().file());
  }

  private SortException refusal(Layout later, long number, String line, String advice) {
    return SortException.input(
        place(later, number, line)
            + " may be a row, but stands on top of the file, and only the top of "
            + first.rows().file()
            + " is written; "
            + advice);
  }

  /** Whether a line only names the columns, or is a {@code sep=} line. */
  private static boolean namesColumns(Layout layout, String line) {
    return layout.dialect().hasCells()
        && (line.matches("(?i)\"?sep=.\"?\\W*")
            || layout
                .header()
                .agreesWith(new Header(0, Header.NO_ROW, layout.rows().cellsOf(line), "")));
  }

  private static boolean isEmptyOrRule(Layout layout, int row) {
    FirstRows rows = layout.rows();
    return rows.isEmptyLine(row)
        || (layout.dialect().hasCells()
            && (HeaderDetector.isRule(rows.text(row))
                || rows.cells(row).stream().allMatch(String::isBlank)));
  }

  /** As in "Account:,123". */
  private static boolean isLabel(List<String> cells) {
    return cells.get(0).strip().endsWith(":");
  }

  private static String place(Layout layout, long number, String line) {
    return layout.rows().file() + ", line " + number + ": " + Printable.quoted(line);
  }

  private static long hash(String line) {
    long hash = line.length();
    for (int at = 0; at < line.length(); at++) {
      hash = Hashes.mix(hash ^ line.charAt(at));
    }
    return hash;
  }
}
