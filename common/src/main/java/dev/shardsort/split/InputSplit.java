package dev.shardsort.split;

import dev.shardsort.record.SortSpec;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a job's input that one task reads. It is a shard of step 1, or under {@code -m} a
 * sorted run.
 */
public interface InputSplit {
  /** When {@code -m} may open a split, if it cannot have all open at once. */
  enum Opening {
    ANY_TIME,
    /** While the splits before it are still open. */
    WITH_EARLIER,
    /** After the splits before it have been closed. */
    AFTER_EARLIER
  }

  /** A reader of its records. It may start fetching them, but takes no buffer yet. */
  SplitReader open(SortSpec spec, InputBytes input);

  /**
   * The worker that has its bytes at hand, if one has: its name, or the identity of its own folder.
   */
  default @Nullable String holder() {
    return null;
  }

  default Opening opening() {
    return Opening.ANY_TIME;
  }

  /** Whether a look at the input has shown that many of its records are repeats. */
  default boolean hasRepeats() {
    return false;
  }
}
