package dev.shardsort.input.detect;

import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.key.ColumnEvidence;
import java.util.List;

/**
 * What reading a job's whole input has shown. It outlasts an attempt, so that the next one guesses
 * rightly.
 */
public final class Guesses {
  /**
   * Text that proves to be dates may need one more reading, to settle the order of day and month.
   */
  private static final int MAX_REVISIONS = 2;

  private List<ColumnEvidence> evidence = List.of();
  private boolean isLegacyEncoding;
  private int revisions;

  /** Empty before the first revision. */
  List<ColumnEvidence> evidence() {
    return evidence;
  }

  SortOptions applyTo(SortOptions options) {
    return isLegacyEncoding ? options.with(Settings.ENCODING, EncodingDetector.LEGACY) : options;
  }

  boolean mayRevise() {
    return revisions < MAX_REVISIONS;
  }

  void revise(List<ColumnEvidence> found) {
    evidence = found;
    revisions++;
  }

  void reviseEncoding() {
    isLegacyEncoding = true;
  }
}
