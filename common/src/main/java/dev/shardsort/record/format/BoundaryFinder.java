package dev.shardsort.record.format;

/** Finds where records start in the middle of one input. One thread at a time may use it. */
@FunctionalInterface
public interface BoundaryFinder {
  /** A boundary after {@code wanted} and near it, given that {@code known} is an earlier one. */
  long after(long known, long wanted);

  /** What {@link #after} most likely gives, with no boundary known; -1 if there is no telling. */
  default long likelyAfter(long wanted) {
    return after(0, wanted);
  }
}
