package dev.shardsort.input.detect;

import dev.shardsort.SortException;
import dev.shardsort.support.text.Printable;
import java.util.List;

/** Words what one column's cells cannot tell. */
record Doubts(String file, String column, List<String> warnings) {
  /** The sort goes on with the likelier reading. */
  void warn(String example, String doubt) {
    warnings.add(describe(example, doubt));
  }

  /** For when no reading is likelier. */
  SortException refusal(String example, String doubt) {
    return SortException.usage(describe(example, doubt));
  }

  private String describe(String example, String doubt) {
    return file
        + ": "
        + Printable.quoted(example)
        + " in column '"
        + Printable.of(column)
        + "' "
        + doubt;
  }
}
