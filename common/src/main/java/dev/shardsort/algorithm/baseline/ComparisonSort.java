package dev.shardsort.algorithm.baseline;

/** Sorts indexes by a comparison under which no two are equal; that is what makes it stable. */
interface ComparisonSort {
  /** Ranges this short are sorted by insertion. */
  int INSERTION_LIMIT = 12;

  /** A total order of indexes. */
  @FunctionalInterface
  interface IndexOrder {
    int compare(int a, int b);
  }

  void sort(int[] items, int from, int to, IndexOrder order);

  static void insertionSort(int[] items, int from, int to, IndexOrder order) {
    for (int i = from + 1; i < to; i++) {
      int item = items[i];
      int hole = i;
      for (; hole > from && order.compare(items[hole - 1], item) > 0; hole--) {
        items[hole] = items[hole - 1];
      }
      items[hole] = item;
    }
  }

  static void swap(int[] items, int a, int b) {
    int item = items[a];
    items[a] = items[b];
    items[b] = item;
  }
}
