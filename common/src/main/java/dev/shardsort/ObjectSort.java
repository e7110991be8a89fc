package dev.shardsort;

import java.util.Comparator;

/** A caller's own sort of objects, such as {@code Arrays::sort}. */
@FunctionalInterface
public interface ObjectSort {
  /**
   * Sorts a whole array. The result of the five steps is stable if this is.
   *
   * @param shard a copy of a part of the array that is being sorted
   * @param order the order
   * @param <T> the type of the elements
   */
  <T> void sort(T[] shard, Comparator<? super T> order);
}
