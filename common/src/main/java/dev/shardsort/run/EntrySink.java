package dev.shardsort.run;

/** Takes the entries of a merge, in order. */
@FunctionalInterface
public interface EntrySink {
  /**
   * Takes the entry that the cursor stands on.
   *
   * @param repeatsKey whether its key equals that of the entry before
   */
  void accept(Cursor entry, boolean repeatsKey);
}
