package dev.shardsort.input.detect;

import dev.shardsort.support.text.Printable;
import java.util.List;

/** Words what one column's cells cannot tell. */
record Doubts(String file, String column, List<String> warnings, List<String> refusals) {
  /** The sort goes on with the likelier reading. */
  void warn(String example, String doubt) {
    warnings.add(describe(example, doubt));
  }

  /** For when no reading is likelier. The sort stops, unless later rows settle it. */
  void refuse(String example, String doubt) {
    refusals.add(describe(example, doubt));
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
