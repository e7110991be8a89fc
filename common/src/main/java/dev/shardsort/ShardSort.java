package dev.shardsort;

import java.util.Comparator;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/**
 * Sorts arrays by sorting cache-sized shards, sampling them, and merging their blocks into buckets.
 *
 * <p>The methods keep the contracts of their namesakes in {@link java.util.Arrays}. Beyond those:
 * if a comparator throws, the array still holds all its elements; and so it does if the calling
 * thread is interrupted, which ends the sort with a {@link SortException} of kind {@code CANCELLED}
 * and leaves the thread's flag set. A sort needs as much memory again as its array, or twice that
 * for ints.
 */
public final class ShardSort {
  private ShardSort() {}

  /**
   * Starts choosing how to sort.
   *
   * @return a new builder that sorts on the calling thread
   */
  public static SortBuilder builder() {
    return new SortBuilder();
  }

  /**
   * Sorts ints on the calling thread.
   *
   * @param array what to sort
   */
  public static void sort(int[] array) {
    sort(array, 0, array.length);
  }

  /**
   * Sorts a range of ints on the calling thread.
   *
   * @param array what to sort
   * @param from the first index of the range
   * @param to the index after the range
   * @throws IllegalArgumentException if {@code from > to}
   * @throws ArrayIndexOutOfBoundsException if the range is not inside the array
   */
  public static void sort(int[] array, int from, int to) {
    builder().sort(array, from, to);
  }

  /**
   * Sorts longs on the calling thread.
   *
   * @param array what to sort
   */
  public static void sort(long[] array) {
    sort(array, 0, array.length);
  }

  /**
   * Sorts a range of longs on the calling thread.
   *
   * @param array what to sort
   * @param from the first index of the range
   * @param to the index after the range
   * @throws IllegalArgumentException if {@code from > to}
   * @throws ArrayIndexOutOfBoundsException if the range is not inside the array
   */
  public static void sort(long[] array, int from, int to) {
    builder().sort(array, from, to);
  }

  /**
   * Sorts doubles, with -0.0 before 0.0 and NaN last, on the calling thread.
   *
   * @param array what to sort
   */
  public static void sort(double[] array) {
    sort(array, 0, array.length);
  }

  /**
   * Sorts a range of doubles, with -0.0 before 0.0 and NaN last, on the calling thread.
   *
   * @param array what to sort
   * @param from the first index of the range
   * @param to the index after the range
   * @throws IllegalArgumentException if {@code from > to}
   * @throws ArrayIndexOutOfBoundsException if the range is not inside the array
   */
  public static void sort(double[] array, int from, int to) {
    builder().sort(array, from, to);
  }

  /**
   * Sorts objects, stably, on the calling thread.
   *
   * @param array what to sort
   * @param order the order, or null for the natural one
   * @param <T> the type of the elements
   */
  public static <T> void sort(T[] array, @Nullable Comparator<? super T> order) {
    sort(array, 0, array.length, order);
  }

  /**
   * Sorts a range of objects, stably, on the calling thread.
   *
   * @param array what to sort
   * @param from the first index of the range
   * @param to the index after the range
   * @param order the order, or null for the natural one
   * @param <T> the type of the elements
   * @throws IllegalArgumentException if {@code from > to}
   * @throws ArrayIndexOutOfBoundsException if the range is not inside the array
   */
  public static <T> void sort(T[] array, int from, int to, @Nullable Comparator<? super T> order) {
    builder().sort(array, from, to, order);
  }

  /**
   * Sorts packed records by their unsigned bytes on the calling thread.
   *
   * @param data the records, one after another
   * @param recordSize the bytes in each
   * @throws IllegalArgumentException if the data is not whole records
   */
  public static void sortRecords(byte[] data, int recordSize) {
    builder().sortRecords(data, recordSize);
  }

  /**
   * Sorts ints with the help of the common pool.
   *
   * @param array what to sort
   */
  public static void parallelSort(int[] array) {
    parallelSort(array, 0, array.length);
  }

  /**
   * Sorts a range of ints with the help of the common pool.
   *
   * @param array what to sort
   * @param from the first index of the range
   * @param to the index after the range
   * @throws IllegalArgumentException if {@code from > to}
   * @throws ArrayIndexOutOfBoundsException if the range is not inside the array
   */
  public static void parallelSort(int[] array, int from, int to) {
    parallel().sort(array, from, to);
  }

  /**
   * Sorts longs with the help of the common pool.
   *
   * @param array what to sort
   */
  public static void parallelSort(long[] array) {
    parallelSort(array, 0, array.length);
  }

  /**
   * Sorts a range of longs with the help of the common pool.
   *
   * @param array what to sort
   * @param from the first index of the range
   * @param to the index after the range
   * @throws IllegalArgumentException if {@code from > to}
   * @throws ArrayIndexOutOfBoundsException if the range is not inside the array
   */
  public static void parallelSort(long[] array, int from, int to) {
    parallel().sort(array, from, to);
  }

  /**
   * Sorts doubles, with -0.0 before 0.0 and NaN last, with the help of the common pool.
   *
   * @param array what to sort
   */
  public static void parallelSort(double[] array) {
    parallelSort(array, 0, array.length);
  }

  /**
   * Sorts a range of doubles, with -0.0 before 0.0 and NaN last, with the help of the common pool.
   *
   * @param array what to sort
   * @param from the first index of the range
   * @param to the index after the range
   * @throws IllegalArgumentException if {@code from > to}
   * @throws ArrayIndexOutOfBoundsException if the range is not inside the array
   */
  public static void parallelSort(double[] array, int from, int to) {
    parallel().sort(array, from, to);
  }

  /**
   * Sorts objects, stably, with the help of the common pool.
   *
   * @param array what to sort
   * @param order the order, or null for the natural one
   * @param <T> the type of the elements
   */
  public static <T> void parallelSort(T[] array, @Nullable Comparator<? super T> order) {
    parallelSort(array, 0, array.length, order);
  }

  /**
   * Sorts a range of objects, stably, with the help of the common pool.
   *
   * @param array what to sort
   * @param from the first index of the range
   * @param to the index after the range
   * @param order the order, or null for the natural one
   * @param <T> the type of the elements
   * @throws IllegalArgumentException if {@code from > to}
   * @throws ArrayIndexOutOfBoundsException if the range is not inside the array
   */
  public static <T> void parallelSort(
      T[] array, int from, int to, @Nullable Comparator<? super T> order) {
    parallel().sort(array, from, to, order);
  }

  /**
   * Sorts packed records by their unsigned bytes with the help of the common pool.
   *
   * @param data the records, one after another
   * @param recordSize the bytes in each
   * @throws IllegalArgumentException if the data is not whole records
   */
  public static void parallelSortRecords(byte[] data, int recordSize) {
    parallel().sortRecords(data, recordSize);
  }

  private static SortBuilder parallel() {
    return builder().executor(ForkJoinPool.commonPool());
  }
}
