package dev.shardsort.algorithm.array;

import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.function.BiConsumer;

/**
 * Notices in one pass that an array ascends or descends. Other arrays cost it a few comparisons.
 */
final class Presorted {
  /** A task's elements. A thread that finds disorder stops the others after so many. */
  private static final int STRETCH = 1 << 16;

  private final ArrayRange<?, ?> elements;
  private final ParallelLoop parallel;
  private volatile boolean isMixed;
  private volatile boolean hasTies;

  private Presorted(ArrayRange<?, ?> elements, ParallelLoop parallel) {
    this.elements = elements;
    this.parallel = parallel;
  }

  /**
   * Sorts an array of at least two elements if it is in either order, and returns whether it was.
   */
  static boolean sort(ArrayRange<?, ?> elements, ParallelLoop parallel) {
    return new Presorted(elements, parallel).sort();
  }

  private boolean sort() {
    int last = elements.size() - 1;
    boolean descends = elements.compare(0, last) > 0;
    int first = Math.min(last, STRETCH);
    ParallelLoop.SEQUENTIAL.forEach(1, only -> scan(0, first, descends));
    inStretches(isMixed ? 0 : last - first, (from, to) -> scan(first + from, first + to, descends));
    if (descends && !isMixed) {
      inStretches(elements.size() / 2, (from, to) -> mirror(from, to, last));
      if (hasTies) {
        restoreTies();
      }
    }
    return !isMixed;
  }

  /** Compares each of these elements with the next. */
  private void scan(int from, int to, boolean descends) {
    boolean ties = false;
    for (int i = isMixed ? to : from; i < to; i++) {
      int order = elements.compare(i, i + 1);
      if (descends ? order < 0 : order > 0) {
        isMixed = true;
        return;
      }
      ties |= order == 0;
    }
    if (ties) {
      hasTies = true;
    }
  }

  /** Swaps each of these elements with the one whose index adds up with its own to {@code sum}. */
  private void mirror(int from, int to, long sum) {
    for (int i = from; i < to; i++) {
      elements.swap(i, (int) (sum - i));
    }
  }

  /** Reversing the array has reversed its equal elements too. */
  private void restoreTies() {
    int start = 0;
    for (int i = 0; i < elements.size(); i++) {
      if (i + 1 == elements.size() || elements.compare(i, i + 1) != 0) {
        mirror(start, start + (i + 1 - start) / 2, (long) start + i);
        start = i + 1;
      }
    }
  }

  private void inStretches(int count, BiConsumer<Integer, Integer> action) {
    parallel.forEach(
        (int) ((count + STRETCH - 1L) / STRETCH),
        k -> action.accept(k * STRETCH, (int) Math.min(count, (k + 1L) * STRETCH)));
  }
}
