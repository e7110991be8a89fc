package dev.shardsort.options;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What detection has found out about a job's input, and the options did not say.
 *
 * @param dialect none for plain lines and binary records
 * @param columns one for each of {@link SortOptions#keyColumns}
 */
public record Findings(@Nullable Dialect dialect, List<SortColumn> columns, RowWatch watch) {
  public static final Findings NONE = new Findings(null, List.of(), RowWatch.NONE);

  /**
   * What readers look out for in a table's rows, so that detection's guesses can be checked.
   *
   * @param header the row of names; or empty
   * @param rowBytes the size of a usual row, by which cells are sampled; 0 if detection has seen
   *     all cells
   * @param guessesUtf8 whether the text was taken for UTF-8 only because its start is valid
   */
  public record RowWatch(String header, int rowBytes, boolean guessesUtf8) {
    public static final RowWatch NONE = new RowWatch("", 0, false);
  }
}
