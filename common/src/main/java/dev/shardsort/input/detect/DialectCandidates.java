package dev.shardsort.input.detect;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.Format;
import dev.shardsort.options.Separator;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.CodeUnits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The ways in which a file's rows may divide into cells, as far as the options leave that open. The
 * likelier come first.
 */
final class DialectCandidates {
  private static final char BACKSLASH = '\\';

  private final FileStart start;
  private final SortOptions options;
  private final String glance;
  private final Map<CellSyntax, String> doubts = new HashMap<>();

  DialectCandidates(FileStart start, SortOptions options) {
    this.start = start;
    this.options = options;
    this.glance = start.text().glance(start.comments().sureEnd(), start.lines().charset());
  }

  /**
   * For each delimiter that occurs, the quoting and escaping that fit it best; and one that does
   * not occur, for a single column.
   */
  List<CellSyntax> delimited() {
    List<CellSyntax> all = new ArrayList<>();
    boolean hasAbsent = false;
    for (String delimiter : delimiters()) {
      boolean absent = !glance.contains(delimiter);
      if (!absent || !hasAbsent) {
        all.add(bestVariant(delimiter));
      }
      hasAbsent |= absent;
    }
    return all;
  }

  /** Words between blanks, and aligned columns if the lines have any. */
  List<CellSyntax> blankSeparated() {
    if (delimiters().size() == 1 || !(glance.contains(" ") || glance.contains("\t"))) {
      return List.of();
    }
    CellSyntax words =
        CellSyntax.of(' ', !options.is(Settings.NO_QUOTES))
            .withSpacing(CellSyntax.Spacing.BLANKS, List.of());
    List<Integer> starts = ColumnAlignment.starts(rows(words, Integer.MAX_VALUE));
    return starts.isEmpty()
        ? List.of(words)
        : List.of(words, words.withSpacing(CellSyntax.Spacing.ALIGNED, starts));
  }

  /** What is uncertain about one of the candidates. */
  List<String> doubts(CellSyntax candidate) {
    return doubts.containsKey(candidate) ? List.of(doubts.get(candidate)) : List.of();
  }

  private List<String> delimiters() {
    Optional<Separator> given = Separator.of(options);
    if (given.isPresent() && !start.lines().charset().newEncoder().canEncode(given.get().text())) {
      throw SortException.usage(
          start.text().file()
              + " is in "
              + start.lines().encoding()
              + ", which has no such character as -t names; give its encoding with --encoding");
    }
    if (given.isPresent() || start.declaredDelimiter().isPresent()) {
      return List.of(
          given.isPresent()
              ? given.get().text()
              : start.declaredDelimiter().orElseThrow().toString());
    }
    boolean isTsv = start.lines().format() == Format.TSV;
    if ((isTsv && options.has(Settings.FORMAT))
        || (start.known().isPresent() && glance.contains("\t"))) {
      return List.of("\t");
    }
    // Hive ends its cells with control-A.
    List<String> all =
        new ArrayList<>(
            isTsv ? List.of("\t", ",", ";", "|", "\1") : List.of(",", ";", "\t", "|", "\1"));
    if (!start.text().file().contains(".csv") && LogLines.hasNoCommaBetweenCells(glance)) {
      all.remove(",");
    }
    return all;
  }

  /**
   * The variant with the fewest faulty rows. Each is tried only if the text has what it is about.
   */
  private CellSyntax bestVariant(String separator) {
    if (start.known().isPresent() && !options.has(Settings.ESCAPE) && separator.equals("\t")) {
      return CellSyntax.of(separator, false);
    }
    CellSyntax plain = CellSyntax.of(separator, !options.is(Settings.NO_QUOTES));
    char delimiter = plain.delimiter();
    List<CellSyntax> variants = new ArrayList<>(List.of(plain));
    if (plain.quoted()
        && (delimiter == ',' || delimiter == ';')
        && glance.contains(delimiter + " ")
        && hasSpaceAfterDelimiters(plain)) {
      variants.add(0, plain.withSpacing(CellSyntax.Spacing.AFTER_DELIMITER, List.of()));
    }
    // Spreadsheets quote cells between tabs, and most other programs do not.
    if (plain.quoted() && delimiter == '\t' && has('"')) {
      variants.add(CellSyntax.of(delimiter, false));
    }
    Optional<String> escape = options.get(Settings.ESCAPE);
    if (escape.isPresent()) {
      variants.replaceAll(
          each ->
              each.withEscape(
                  escape.get().isEmpty() ? CellSyntax.NO_ESCAPE : escape.get().charAt(0)));
    } else if (has(BACKSLASH) && hasBackslashBefore(separator.charAt(0) + "\"\r\n")) {
      variants.addAll(variants.stream().map(each -> each.withEscape(BACKSLASH)).toList());
    }
    return variants.size() == 1 ? variants.get(0) : leastFaulty(variants);
  }

  private CellSyntax leastFaulty(List<CellSyntax> variants) {
    Map<CellSyntax, FirstRows> rows = new HashMap<>();
    Map<CellSyntax, Long> faults = new HashMap<>();
    for (CellSyntax variant : variants) {
      rows.put(variant, rows(variant, Integer.MAX_VALUE));
      faults.put(
          variant,
          faults(
              rows.get(variant),
              variants.stream().anyMatch(CellSyntax::escapes) || variant.delimiter() != '\t'));
    }
    CellSyntax best = Collections.min(variants, Comparator.comparing(faults::get));
    CellSyntax escaped = best.withEscape(BACKSLASH);
    if (!best.escapes() && Objects.equals(faults.get(escaped), faults.get(best))) {
      if (hasBackslashBefore("N") && glance.contains(best.separator() + "\\N")) {
        return escaped;
      }
      if (requireNonNull(rows.get(escaped)).count() != requireNonNull(rows.get(best)).count()) {
        doubts.put(
            best,
            start.text().file()
                + " has lines that end in a backslash, which was taken as data; if it continues a row, use --escape '\\', else --escape ''");
      }
    }
    return best;
  }

  /** Between tabs, one quote that is not closed shows that quotes are data. */
  private static long faults(FirstRows rows, boolean countsWidths) {
    long perLooseQuote = rows.dialect().cells().delimiter() == '\t' ? Integer.MAX_VALUE : 1;
    long faults = rows.endsUnfinished() ? Integer.MAX_VALUE : 0;
    int width =
        countsWidths
            ? Math.max(FirstRows.usualWidth(rows.filledRows(0, Layout.JUDGED_ROWS)), 1)
            : 0;
    for (int i = 0; i < rows.count(); i++) {
      faults += rows.isWellQuoted(i) ? 0 : perLooseQuote;
      faults += countsWidths && !rows.isEmptyLine(i) && rows.cells(i).size() != width ? 1 : 0;
    }
    return faults;
  }

  /**
   * Whether a quote follows such a space anywhere, or the first row has one after each delimiter.
   */
  private boolean hasSpaceAfterDelimiters(CellSyntax plain) {
    List<List<String>> rows = rows(plain, Layout.JUDGED_ROWS).filledRows(0, Layout.JUDGED_ROWS);
    return !rows.isEmpty()
        && ((rows.get(0).size() > 1
                && rows.get(0).stream().skip(1).allMatch(cell -> cell.startsWith(" ")))
            || rows.stream()
                .flatMap(cells -> cells.stream().skip(1))
                .anyMatch(cell -> cell.startsWith(" ") && cell.stripLeading().startsWith("\"")));
  }

  private boolean has(char character) {
    return find(start.comments().sureEnd(), character) >= 0;
  }

  private boolean hasBackslashBefore(String characters) {
    CodeUnits units = start.lines().units();
    byte[] bytes = start.text().bytes();
    for (int at = start.comments().sureEnd();
        (at = find(at, BACKSLASH)) >= 0;
        at += 2 * units.width()) {
      if (at + 2 * units.width() <= bytes.length
          && characters.indexOf(units.at(bytes, at + units.width())) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** The sample is not padded, so its last units are looked at one by one. */
  private int find(int from, char character) {
    CodeUnits units = start.lines().units();
    byte[] bytes = start.text().bytes();
    int bulkEnd =
        Math.max(from, bytes.length - bytes.length % units.width() - RecordFormat.PADDING);
    for (int at = units.find(bytes, from, bulkEnd, character, character);
        at + units.width() <= bytes.length;
        at += units.width()) {
      if (units.at(bytes, at) == character) {
        return at;
      }
    }
    return -1;
  }

  private FirstRows rows(CellSyntax syntax, int maxRows) {
    return new FirstRows(
        start.text(), start.lines().withCells(syntax), start.comments().end(), maxRows);
  }
}
