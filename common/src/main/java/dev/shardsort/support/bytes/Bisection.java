package dev.shardsort.support.bytes;

import java.util.function.IntPredicate;

/** Binary search in anything that is numbered from 0. */
public final class Bisection {
  private Bisection() {}

  /** How many of {@code size} items pass a test. Those that do must all come first. */
  public static int countLeading(int size, IntPredicate passes) {
    int low = 0;
    for (int high = size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (passes.test(middle)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
