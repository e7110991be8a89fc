package dev.shardsort.record;

import java.util.List;
import java.util.function.Supplier;

/** Counts cells that do not fit their column's type, for the one warning that a job gives. */
public final class InvalidCells {
  private long count;
  private String first = "";

  /** To be called in input order. The place is asked for only if these are the first. */
  public void add(long more, Supplier<String> place) {
    if (count == 0 && more > 0) {
      first = place.get();
    }
    count += more;
  }

  /** The warning, if there is one. */
  public List<String> warnings() {
    String cells = count == 1 ? "1 cell does not fit its" : count + " cells do not fit their";
    return count == 0
        ? List.of()
        : List.of(
            cells + " column's type, and sorted after those that do; the first is in " + first);
  }
}
