package dev.shardsort.algorithm.baseline;

import java.util.SplittableRandom;

/**
 * Quicksort in place. Pivots are drawn at random, so no shape of input is slow, and only the
 * smaller side recurses, so the stack stays logarithmic.
 */
final class QuickSort implements ComparisonSort {
  private final SplittableRandom random = new SplittableRandom(0);

  @Override
  public void sort(int[] items, int from, int to, IndexOrder order) {
    int low = from;
    int high = to;
    while (high - low > INSERTION_LIMIT) {
      int pivot = partition(items, low, high, order);
      if (pivot - low < high - pivot) {
        sort(items, low, pivot, order);
        low = pivot + 1;
      } else {
        sort(items, pivot + 1, high, order);
        high = pivot;
      }
    }
    ComparisonSort.insertionSort(items, low, high, order);
  }

  private int partition(int[] items, int from, int to, IndexOrder order) {
    ComparisonSort.swap(items, from, random.nextInt(from, to));
    int pivot = items[from];
    int left = from + 1;
    int right = to - 1;
    while (true) {
      while (left <= right && order.compare(items[left], pivot) < 0) {
        left++;
      }
      while (left <= right && order.compare(items[right], pivot) > 0) {
        right--;
      }
      if (left > right) {
        ComparisonSort.swap(items, from, right);
        return right;
      }
      ComparisonSort.swap(items, left++, right--);
    }
  }
}
