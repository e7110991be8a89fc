package dev.shardsort.algorithm.run;

/** Takes the entries of a merge, in order. */
@FunctionalInterface
public interface EntrySink {
  /**
   * Takes the entry that the cursor stands on.
   *
   * @param repeatsKey whether its key equals that of the entry before
   */
  void accept(RunCursor entry, boolean repeatsKey);
}
