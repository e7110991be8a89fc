package dev.shardsort.algorithm.baseline;

/** Heapsort in place. */
final class HeapSort implements ComparisonSort {
  @Override
  public void sort(int[] items, int from, int to, IndexOrder order) {
    int count = to - from;
    for (int node = count / 2 - 1; node >= 0; node--) {
      siftDown(items, from, node, count, order);
    }
    for (int last = count - 1; last > 0; last--) {
      ComparisonSort.swap(items, from, from + last);
      siftDown(items, from, 0, last, order);
    }
  }

  private static void siftDown(int[] items, int base, int start, int count, IndexOrder order) {
    int item = items[base + start];
    int node = start;
    while (node < count / 2) {
      int child = 2 * node + 1;
      if (child + 1 < count && order.compare(items[base + child + 1], items[base + child]) > 0) {
        child++;
      }
      if (order.compare(items[base + child], item) < 0) {
        break;
      }
      items[base + node] = items[base + child];
      node = child;
    }
    items[base + node] = item;
  }
}
