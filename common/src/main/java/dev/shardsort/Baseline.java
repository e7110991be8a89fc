package dev.shardsort;

/** The sort that orders each shard. All four give the same stable output. */
public enum Baseline {
  /** The tuned radix sort of key prefixes. */
  RADIX,
  /** Merge sort, standing in for the C library's {@code qsort} of the paper. */
  MERGE,
  /** Recursive quicksort. */
  QUICK,
  /** Heapsort. */
  HEAP
}
