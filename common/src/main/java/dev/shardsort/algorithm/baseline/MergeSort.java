package dev.shardsort.algorithm.baseline;

/** Top-down merge sort, with scratch for half the items. */
final class MergeSort implements ComparisonSort {
  private int[] scratch = new int[0];

  @Override
  public void sort(int[] items, int from, int to, IndexOrder order) {
    if (to - from <= INSERTION_LIMIT) {
      ComparisonSort.insertionSort(items, from, to, order);
      return;
    }
    int middle = (from + to) >>> 1;
    sort(items, from, middle, order);
    sort(items, middle, to, order);
    if (order.compare(items[middle - 1], items[middle]) > 0) {
      merge(items, from, middle, to, order);
    }
  }

  private void merge(int[] items, int from, int middle, int to, IndexOrder order) {
    int leftCount = middle - from;
    if (scratch.length < leftCount) {
      scratch = new int[leftCount];
    }
    System.arraycopy(items, from, scratch, 0, leftCount);
    int left = 0;
    int right = middle;
    for (int next = from; left < leftCount; next++) {
      boolean takeRight = right < to && order.compare(items[right], scratch[left]) < 0;
      items[next] = takeRight ? items[right++] : scratch[left++];
    }
  }
}
