package dev.shardsort.algorithm.array;

import dev.shardsort.ObjectSort;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks a caller's arguments as {@link Arrays} does, and sorts. Each method returns the buckets'
 * sizes.
 */
public record ArraySorter(SortOptions options, ParallelLoop parallel) {
  public int[] sort(int[] array, int from, int to, @Nullable Consumer<int[]> baseline) {
    checkRange(array.length, from, to);
    return ArrayDriver.sort(NumberRange.of(array, from, to, baseline), options, parallel);
  }

  public int[] sort(long[] array, int from, int to, @Nullable Consumer<long[]> baseline) {
    checkRange(array.length, from, to);
    return ArrayDriver.sort(NumberRange.of(array, from, to, baseline), options, parallel);
  }

  public int[] sort(double[] array, int from, int to, @Nullable Consumer<double[]> baseline) {
    checkRange(array.length, from, to);
    return ArrayDriver.sort(NumberRange.of(array, from, to, baseline), options, parallel);
  }

  public <T> int[] sort(
      T[] array, int from, int to, @Nullable Comparator<? super T> order, ObjectSort baseline) {
    checkRange(array.length, from, to);
    Comparator<? super T> comparator = order != null ? order : ArraySorter::compareNaturally;
    return ArrayDriver.sort(
        new ObjectRange<T>(array, from, to, comparator, baseline), options, parallel);
  }

  public int[] sortRecords(byte[] data, int recordSize) {
    if (recordSize < 1 || data.length % recordSize != 0) {
      throw new IllegalArgumentException(
          data.length + " bytes are not whole records of " + recordSize + " bytes");
    }
    return ArrayDriver.sort(
        new RecordRange(data, recordSize, options.baseline()), options, parallel);
  }

  @SuppressWarnings("unchecked") // As in Arrays.sort, an element that is not comparable throws.
  private static <T> int compareNaturally(T a, T b) {
    return ((Comparable<? super T>) a).compareTo(b);
  }

  private static void checkRange(int length, int from, int to) {
    if (from > to) {
      throw new IllegalArgumentException("fromIndex(" + from + ") > toIndex(" + to + ")");
    }
    if (from < 0 || to > length) {
      throw new ArrayIndexOutOfBoundsException(from < 0 ? from : to);
    }
  }
}
