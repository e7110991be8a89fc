package dev.shardsort.record.key;

import dev.shardsort.options.Dialect;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What detection has found out about a job's input, and the options did not say.
 *
 * @param dialect none for plain lines and binary records
 * @param columns one for each of {@link SortOptions#keyColumns}
 * @param binaryRows none unless the input is a table that is not text
 * @param quantiles for each column of {@code --curve}, once the sample has found them
 */
public record Findings(
    @Nullable Dialect dialect,
    List<SortColumn> columns,
    RowWatch watch,
    @Nullable BinaryRows binaryRows,
    List<List<byte[]>> quantiles) {
  public static final Findings NONE = new Findings(null, List.of(), RowWatch.NONE);

  public Findings(@Nullable Dialect dialect, List<SortColumn> columns, RowWatch watch) {
    this(dialect, columns, watch, null, List.of());
  }

  public Findings withQuantiles(List<List<byte[]>> found) {
    return new Findings(dialect, columns, watch, binaryRows, found);
  }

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
