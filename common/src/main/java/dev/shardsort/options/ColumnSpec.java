package dev.shardsort.options;

import dev.shardsort.support.bytes.Ascii;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A column to sort by, as the user gave it in {@code --by COLUMN[:TYPE][:desc]}. */
public record ColumnSpec(String column, @Nullable CellType type, boolean descending) {
  /** The names of the types, as help and messages list them. */
  public static final String TYPES =
      "text, nocase, natural, num, date, size, amount, duration, ip, version or listed";

  /**
   * Returns the value of {@code --by}, or throws {@link IllegalArgumentException} if it names no
   * column.
   */
  static String check(String text) {
    if (parse(text).column.isEmpty()) {
      throw new IllegalArgumentException("expected COLUMN[:TYPE][:desc]");
    }
    return text;
  }

  /**
   * The columns that one {@code --by} names. A column's name may itself hold commas and colons, so
   * the longest reading that the table has is taken. If the table has none of them, the text is
   * read as one {@code COLUMN[:TYPE][:desc]}.
   */
  public static List<ColumnSpec> read(String text, Predicate<String> exists) {
    ColumnSpec typed = parse(text);
    String directed = text.replaceFirst("(?i):(asc|desc)$", "");
    for (ColumnSpec one :
        List.of(
            new ColumnSpec(text, null, false),
            new ColumnSpec(directed, null, typed.descending),
            typed)) {
      if (exists.test(one.column)) {
        return List.of(one);
      }
    }
    List<String> parts = List.of(text.split(",", -1));
    if (parts.size() > 1
        && parts.stream().noneMatch(part -> parse(part.strip()).column.isEmpty())) {
      List<ColumnSpec> several =
          parts.stream().flatMap(part -> read(part.strip(), exists).stream()).toList();
      if (several.stream().anyMatch(each -> exists.test(each.column))) {
        return several;
      }
    }
    return List.of(typed);
  }

  /** The column's number from 1, or 0 if it is given by another name. */
  public int number() {
    return numberOf(column);
  }

  public static int numberOf(String column) {
    boolean digits = !column.isEmpty() && column.length() < 10 && column.charAt(0) != '0';
    for (int at = 0; at < column.length(); at++) {
      digits &= Ascii.isDigit(column.charAt(at));
    }
    return digits ? Integer.parseInt(column) : 0;
  }

  /** Only known words count as a type or a direction. */
  private static ColumnSpec parse(String text) {
    boolean descending = endsInWord(text, "desc");
    String rest =
        descending || endsInWord(text, "asc") ? text.substring(0, text.lastIndexOf(':')) : text;
    for (CellType type : CellType.values()) {
      if (endsInWord(rest, type.name())) {
        return new ColumnSpec(rest.substring(0, rest.lastIndexOf(':')), type, descending);
      }
    }
    return new ColumnSpec(rest, null, descending);
  }

  private static boolean endsInWord(String text, String word) {
    return text.regionMatches(
        true, text.length() - word.length() - 1, ":" + word, 0, word.length() + 1);
  }
}
