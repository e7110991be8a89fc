package dev.shardsort.options;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One {@code --by COLUMN[:TYPE][:desc]}, as the user gave it. */
public record ColumnSpec(String column, @Nullable CellType type, boolean descending) {
  /** Only known words count as a type or a direction, so a column's name may hold colons. */
  public static ColumnSpec parse(String text) {
    Matcher parts =
        Pattern.compile("(?is)(.*?)(?::(text|nocase|natural|num|date))?(?::(asc|desc))?")
            .matcher(text);
    if (!parts.matches() || parts.group(1).isEmpty()) {
      throw new IllegalArgumentException("expected COLUMN[:text|nocase|natural|num|date][:desc]");
    }
    CellType type =
        parts.group(2) == null ? null : CellType.valueOf(parts.group(2).toUpperCase(Locale.ROOT));
    return new ColumnSpec(parts.group(1), type, "desc".equalsIgnoreCase(parts.group(3)));
  }
}
