package dev.shardsort.algorithm.array;

import dev.shardsort.ObjectSort;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A range of objects. Step 5 lays a bucket's blocks side by side and lets the JDK's merge sort,
 * which finds them as runs, merge them while their objects are in cache.
 */
record ObjectRange<T>(
    T[] array, int start, int end, Comparator<? super T> order, ObjectSort baseline)
    implements ArrayRange<T[], T> {
  /** This many objects, and not only their references, fit the cache. */
  private static final int CACHED_ELEMENTS = 1 << 14;

  @Override
  public int size() {
    return end - start;
  }

  @Override
  public int cachedElements() {
    return CACHED_ELEMENTS;
  }

  @Override
  public int compare(int a, int b) {
    return order.compare(array[start + a], array[start + b]);
  }

  @Override
  public void swap(int a, int b) {
    T first = array[start + a];
    array[start + a] = array[start + b];
    array[start + b] = first;
  }

  @Override
  public T[] sortedCopy(int from, int to) {
    T[] copy = Arrays.copyOfRange(array, start + from, start + to);
    baseline.sort(copy, order);
    return copy;
  }

  @Override
  public T keyAt(T[] shard, int position) {
    return shard[position];
  }

  /** Merges in a new array, because the garbage collector makes stores into an old array slow. */
  @Override
  public void merge(List<ArrayBlock<T[]>> blocks, int size, int at) {
    T[] bucket = Arrays.copyOfRange(array, start + at, start + at + size);
    ArrayBlock.gather(blocks, 1, bucket, 0);
    Arrays.sort(bucket, order);
    put(bucket, at);
  }

  @Override
  public void put(T[] shard, int at) {
    System.arraycopy(shard, 0, array, start + at, shard.length);
  }
}
