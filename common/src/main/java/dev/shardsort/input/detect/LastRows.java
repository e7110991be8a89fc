package dev.shardsort.input.detect;

import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.text.Printable;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The last rows of a text: where they start, and whether they look like a footer. */
final class LastRows {
  /** What {@link #start} returns when there are fewer rows. */
  static final int TOO_FEW = -1;

  /** More rows than this are not counted for a warning. */
  private static final int MAX_FOOTER_ROWS = 20;

  private static final String TOTAL =
      "(?iu)\\W*((grand|sub|overall)[- ]?)?(totals?|totale?|totaal|totalt|sum|summe|summa|gesamt|gesamtsumme|insgesamt|average|итого|всего|合计|合計)(\\W*|\\s*[:(].*)";
  private static final String NOTE =
      "(?iu)\\W*(\\([0-9,]+ rows?( affected)?\\)|[0-9,]+ (rows?|records?)( in set.*| selected.*)?|(sources?|notes?|quelle|fuente)\\s*:.*)\\W*|\"?(©|copyright |last updated|generated (on|at|by) |data from database).*|\\\\\\.|#close\\s.*";

  private LastRows() {}

  /** Where the last {@code count} rows that are not empty start. A row may be several lines. */
  static int start(byte[] bytes, int from, int to, int count, Dialect dialect) {
    int start = to - (to - from) % dialect.units().width();
    for (int found = 0; found < count; ) {
      if (start == from) {
        return TOO_FEW;
      }
      int end = start;
      start = lineStart(bytes, from, end, dialect);
      found +=
          new String(bytes, start, end - start, dialect.charset()).isBlank()
                  && dialect.format() != Format.LINES
              ? 0
              : 1;
      if (dialect.cells().quotesLineEnds() && quotes(bytes, start, end, dialect) % 2 != 0) {
        start = openingLine(bytes, from, start, dialect);
      }
    }
    return start;
  }

  /** A warning if the last rows of a table look like a total, a note or a count of rows. */
  static Optional<String> doubt(byte[] tail, Layout layout) {
    Dialect dialect = layout.dialect();
    int count = 0;
    String topmost = "";
    for (int end = tail.length, start; count < MAX_FOOTER_ROWS; end = start) {
      start = start(tail, 0, end, 1, dialect);
      String row =
          start == TOO_FEW
              ? ""
              : new String(tail, start, end - start, dialect.charset()).replaceAll("[\r\n]+$", "");
      if (start < 0 || !looksLikeFooter(row, layout)) {
        break;
      }
      topmost = row.strip().lines().findFirst().orElse("");
      count++;
    }
    String shown =
        Printable.of(topmost.substring(0, Math.min(40, topmost.length())).replace('\t', ' '));
    return count == 0
        ? Optional.empty()
        : Optional.of(
            "'"
                + shown
                + "' looks like a footer, but was sorted as a row; --footer "
                + count
                + " keeps it at the bottom, and --footer 0 sorts it");
  }

  private static boolean looksLikeFooter(String row, Layout layout) {
    List<String> filled =
        layout.rows().cellsOf(row).stream().filter(cell -> !cell.isBlank()).toList();
    if (filled.isEmpty() || layout.width() < 2) {
      return row.matches("\\([0-9]+ rows?\\)");
    }
    String label = filled.get(0).strip();
    List<List<String>> first = layout.judgedRows();
    if (label.matches(TOTAL)) {
      // Where it recurs it is one of the table's categories.
      return first.stream()
              .filter(cells -> cells.stream().anyMatch(cell -> cell.strip().equals(label)))
              .count()
          <= 1;
    }
    boolean prose =
        filled.size() == 1
            && label.split(" ").length > 3
            && first.stream()
                .limit(Math.max(0, first.size() - 1))
                .allMatch(cells -> HeaderDetector.filled(cells) != 1);
    return prose || row.matches(NOTE) || (filled.size() < layout.width() && label.matches(NOTE));
  }

  /** The start of the line that opens the quote, or {@code start} itself if none does. */
  private static int openingLine(byte[] bytes, int from, int start, Dialect dialect) {
    for (int end = start, line; end > from; end = line) {
      line = lineStart(bytes, from, end, dialect);
      if (quotes(bytes, line, end, dialect) % 2 != 0) {
        return opensCell(unescaped(bytes, line, end, dialect)) ? line : start;
      }
    }
    return start;
  }

  /** A quote in the middle of a cell, as in 5" disk, opens nothing. */
  private static boolean opensCell(String line) {
    return Pattern.compile("(^|[,;\t|] ?)\"([^\"]|\"\")*+$").matcher(line).find();
  }

  /** A line end that is escaped starts no line. */
  private static int lineStart(byte[] bytes, int from, int end, Dialect dialect) {
    int width = dialect.units().width();
    int start = end - width;
    while (start > from
        && (dialect.units().at(bytes, start - width) != dialect.terminator()
            || isEscapedLineEnd(bytes, from, start - width, dialect))) {
      start -= width;
    }
    return start;
  }

  private static boolean isEscapedLineEnd(byte[] bytes, int from, int lineEnd, Dialect dialect) {
    CodeUnits units = dialect.units();
    int at = lineEnd - units.width();
    if (at >= from && units.at(bytes, at) == '\r' && dialect.terminator() == '\n') {
      at -= units.width();
    }
    boolean escaped = false;
    while (dialect.cells().escapes()
        && at >= from
        && units.at(bytes, at) == dialect.cells().escape()) {
      escaped = !escaped;
      at -= units.width();
    }
    return escaped;
  }

  private static long quotes(byte[] bytes, int from, int to, Dialect dialect) {
    return unescaped(bytes, from, to, dialect).chars().filter(each -> each == '"').count();
  }

  /** The text with a letter in place of each escape and the character that it escapes. */
  private static String unescaped(byte[] bytes, int from, int to, Dialect dialect) {
    String text = new String(bytes, from, to - from, dialect.charset());
    return dialect.cells().escapes()
        ? text.replaceAll("(?s)" + Pattern.quote("" + dialect.cells().escape()) + ".", "x")
        : text;
  }
}
