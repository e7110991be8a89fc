package dev.shardsort.input.detect;

import dev.shardsort.SortException;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.text.Printable;
import java.text.Normalizer;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows that stay on top of a file: titles, and last the names of the columns.
 *
 * @param names the cells of its last row
 */
record Header(int rows, List<String> names) {
  /** A header is looked for in this many rows. */
  static final int MAX_ROWS = 50;

  private static final int LISTED_NAMES = 30;
  private static final Pattern MARGINS = Pattern.compile("^[\\s\\h\ufeff\"]+|[\\s\\h\"]+$");
  private static final Pattern SPACES = Pattern.compile("[\\s\\h]+");

  /** The header that the options ask for, or else the one that the rows show. */
  static Header find(FirstRows firstRows, Dialect dialect, SortOptions options) {
    Optional<Integer> given =
        options.is(Settings.NO_HEADER) ? Optional.of(0) : options.get(Settings.HEADER);
    int rows =
        Math.min(
            firstRows.count(),
            given.orElseGet(() -> dialect.hasCells() ? detect(firstRows, options) + 1 : 0));
    return new Header(
        rows,
        rows == 0
            ? List.of()
            : dialect.hasCells() ? firstRows.cells(rows - 1) : List.of(firstRows.text(rows - 1)));
  }

  /** A name as it is matched when it does not match exactly. */
  static String normalize(String name) {
    String bare = SPACES.matcher(MARGINS.matcher(name).replaceAll("")).replaceAll(" ");
    return Normalizer.normalize(bare, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }

  /** The error for a column that is not among the real ones. */
  static SortException unknown(String column, String file, Collection<String> real) {
    String listed =
        real.stream().limit(LISTED_NAMES).map(Printable::of).collect(Collectors.joining(", "));
    return SortException.usage(
        file
            + " has no column '"
            + column
            + "'"
            + (real.isEmpty()
                ? "; with no header, give its number"
                : "; it has " + listed + (real.size() > LISTED_NAMES ? ", ..." : ""))
            + (column.contains(":")
                ? "\nA type is one of text, nocase, natural, num and date, and :desc comes last."
                : ""));
  }

  /** Whether all columns that the options name are here. */
  boolean hasAll(SortOptions options) {
    return hasAll(names, namesIn(options));
  }

  boolean agreesWith(Header other) {
    return names.stream()
        .map(Header::normalize)
        .toList()
        .equals(other.names.stream().map(Header::normalize).toList());
  }

  /** The index of a column given by its name or, if none has that name, by its number. */
  int indexOf(String column, int width, String file) {
    for (UnaryOperator<String> form :
        List.<UnaryOperator<String>>of(name -> name, Header::normalize)) {
      int[] found =
          IntStream.range(0, names.size())
              .filter(i -> form.apply(names.get(i)).equals(form.apply(column)))
              .toArray();
      if (found.length > 1) {
        throw SortException.usage(
            file
                + " has '"
                + column
                + "' as column "
                + (found[0] + 1)
                + " and "
                + (found[1] + 1)
                + "; give --by the number");
      }
      if (found.length == 1) {
        return found[0];
      }
    }
    if (isNumber(column) && Integer.parseInt(column) <= width) {
      return Integer.parseInt(column) - 1;
    }
    throw isNumber(column) && names.isEmpty()
        ? SortException.usage(file + " has no column " + column + "; it has " + width)
        : unknown(column, file, names);
  }

  /**
   * The first row that has the named columns; failing that, the first that does not look like a
   * title.
   */
  private static int detect(FirstRows firstRows, SortOptions options) {
    List<List<String>> rows =
        IntStream.range(0, Math.min(MAX_ROWS, firstRows.count()))
            .mapToObj(firstRows::cells)
            .toList();
    int afterTitles = 0;
    while (afterTitles < rows.size() - 1 && isTitle(rows, afterTitles)) {
      afterTitles++;
    }
    int first = afterTitles;
    List<String> wanted = namesIn(options);
    IntStream candidates =
        IntStream.concat(IntStream.range(first, rows.size()), IntStream.range(0, first));
    return candidates.filter(i -> hasAll(rows.get(i), wanted)).findFirst().orElse(first);
  }

  /** A title fills one cell, or fewer than the rows below, and is not followed by data. */
  private static boolean isTitle(List<List<String>> rows, int index) {
    List<String> row = rows.get(index);
    long[] below =
        rows.stream()
            .skip(index + 1L)
            .mapToLong(Header::filled)
            .filter(cells -> cells > 0)
            .sorted()
            .toArray();
    long usual = below.length == 0 ? 0 : below[below.length / 2];
    if (filled(row) == 0 || usual < 2) {
      return filled(row) == 0;
    }
    List<String> next = rows.get(index + 1);
    if (filled(next) >= usual) {
      // That row would be the header, which it is not if it holds a number.
      return (filled(row) == 1 ? !row.get(0).isBlank() : row.size() < usual)
          && next.stream().noneMatch(cell -> cell.matches("\\s*-?[0-9.,]+\\s*"));
    }
    return filled(row) < usual
        && (filled(row) == 1 ? !row.get(0).isBlank() : filled(next) == 0 || row.size() < usual);
  }

  private static long filled(List<String> row) {
    return row.stream().filter(cell -> !cell.isBlank()).count();
  }

  private static boolean hasAll(List<String> row, List<String> wanted) {
    Set<String> present = new HashSet<>();
    row.forEach(name -> present.add(normalize(name)));
    return present.containsAll(wanted);
  }

  private static List<String> namesIn(SortOptions options) {
    return options.all(Settings.BY).stream()
        .map(ColumnSpec::column)
        .filter(column -> !isNumber(column))
        .map(Header::normalize)
        .toList();
  }

  private static boolean isNumber(String column) {
    return column.matches("[1-9][0-9]{0,8}");
  }
}
