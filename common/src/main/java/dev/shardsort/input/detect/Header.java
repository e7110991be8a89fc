package dev.shardsort.input.detect;

import dev.shardsort.SortException;
import dev.shardsort.options.ColumnSpec;
import dev.shardsort.support.text.Printable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows below the comments that stay on top of a file, and the names of its columns.
 *
 * @param namesRow which of the rows has the names; {@link #NO_ROW} if a comment has, or there are
 *     none
 * @param doubt a warning if the file cannot tell that this is right; else empty
 */
public record Header(int rows, int namesRow, List<String> names, String doubt) {
  static final int NO_ROW = -1;

  private static final int LISTED_NAMES = 30;
  private static final Pattern MARGINS = Pattern.compile("^[\\s\\h\ufeff\"]+|[\\s\\h\"]+$");
  private static final Pattern SPACES = Pattern.compile("[\\s\\h]+");

  /** So many rows on top, of which none has names. */
  static Header unnamed(int rows) {
    return new Header(rows, NO_ROW, List.of(), "");
  }

  /** A name as it is matched when it does not match exactly. */
  static String normalize(String name) {
    String bare = SPACES.matcher(MARGINS.matcher(name).replaceAll("")).replaceAll(" ");
    return Normalizer.normalize(bare, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }

  /**
   * Where a column's name stands: exactly, else loosely, else as the first after a comment's mark.
   */
  public static List<Integer> find(List<String> names, String column) {
    List<Integer> exact = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).equals(column)) {
        exact.add(i);
      }
    }
    if (!exact.isEmpty() || names.isEmpty()) {
      return exact;
    }
    String wanted = normalize(column);
    List<Integer> loose =
        IntStream.range(0, names.size())
            .filter(i -> normalize(names.get(i)).equals(wanted))
            .boxed()
            .toList();
    boolean marked =
        withoutMark(normalize(names.get(0))).equals(withoutMark(wanted))
            && !withoutMark(wanted).isEmpty();
    return loose.isEmpty() && marked ? List.of(0) : loose;
  }

  /** The error for a column that is not among the real ones. */
  public static SortException unknown(
      String column, String file, Collection<String> real, String advice) {

    String help =
        advice.isEmpty() && column.contains(":")
            ? "The type may be " + ColumnSpec.TYPES + ", and :desc comes last."
            : advice;
    return SortException.usage(
        file
            + " has no column '"
            + column
            + "'"
            + (real.isEmpty()
                ? "; the table has no header, so give the column's number"
                : "; it has " + list(real))
            + (help.isEmpty() ? "" : "\n" + help));
  }

  /** The first of some names, for a message. */
  public static String list(Collection<String> names) {
    return names.stream()
            .filter(name -> !name.isEmpty())
            .limit(LISTED_NAMES)
            .map(Printable::of)
            .collect(Collectors.joining(", "))
        + (names.size() > LISTED_NAMES ? ", ..." : "");
  }

  boolean has(String column) {
    return !find(names, column).isEmpty();
  }

  boolean agreesWith(Header other) {
    return names.stream()
        .map(Header::normalize)
        .toList()
        .equals(other.names.stream().map(Header::normalize).toList());
  }

  Header withDoubt(String newDoubt) {
    return new Header(rows, namesRow, names, newDoubt);
  }

  private static String withoutMark(String name) {
    return name.startsWith("#") ? name.substring(1).strip() : name;
  }
}
