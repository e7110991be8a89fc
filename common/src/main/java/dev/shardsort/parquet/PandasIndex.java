package dev.shardsort.parquet;

import dev.shardsort.SortException;
import dev.shardsort.support.text.Printable;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * pandas stores an index of evenly spaced numbers as a range in the metadata, and not as a column.
 * Its labels therefore stay in place when the rows move.
 */
final class PandasIndex {
  static final String KEY = "pandas";

  private static final Pattern RANGE =
      Pattern.compile("\\{\\s*\"kind\"\\s*:\\s*\"range\"[^{}]{0,4096}}");
  private static final Pattern NAME =
      Pattern.compile("\"name\"\\s*:\\s*(?!\\s|null)(\"[^\"]*\"|[^,]*)");
  private static final Pattern FROM_ZERO =
      Pattern.compile("\"start\"\\s*:\\s*0\\b.*\"step\"\\s*:\\s*1\\b");
  private static final String ADVICE = "to keep it, write the file with to_parquet(index=True)";

  private PandasIndex() {}

  /**
   * Refuses a range that has a name, and so is data. Returns a warning of one that is not 0, 1, 2
   * and so on.
   */
  static Optional<String> check(ParquetFile file, String metadata) {
    Matcher range = RANGE.matcher(metadata);
    if (!range.find()) {
      return Optional.empty();
    }
    Matcher name = NAME.matcher(range.group());
    if (name.find()) {
      throw SortException.input(
          file.name()
              + ": pandas has stored its index "
              + Printable.of(name.group(1))
              + " as a range and not as a column, so its labels would go to other rows; "
              + ADVICE);
    }
    return FROM_ZERO.matcher(range.group()).find()
        ? Optional.empty()
        : Optional.of(
            file.name()
                + ": pandas has stored its index as a range, which does not move with the rows; "
                + ADVICE);
  }
}
