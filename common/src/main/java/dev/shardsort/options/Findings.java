package dev.shardsort.options;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What detection has found out about a job's input, and the options did not say.
 *
 * @param dialect none for plain lines and binary records
 * @param columns one for each column of {@code --by}
 */
public record Findings(@Nullable Dialect dialect, List<SortColumn> columns) {
  public static final Findings NONE = new Findings(null, List.of());
}
