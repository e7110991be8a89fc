package dev.shardsort.array;

import dev.shardsort.ObjectSort;
import dev.shardsort.SortOptions;
import dev.shardsort.storage.Lanes;
import java.util.Comparator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks a caller's arguments as {@link Arrays} does, and sorts. Each method returns the buckets'
 * sizes.
 */
public record ArraySorts(SortOptions options, Lanes lanes) {
  public int[] sort(int[] array, int from, int to, @Nullable Consumer<int[]> baseline) {
    checkRange(array.length, from, to);
    return ArrayDriver.sort(Numbers.of(array, from, to, baseline), options, lanes);
  }

  public int[] sort(long[] array, int from, int to, @Nullable Consumer<long[]> baseline) {
    checkRange(array.length, from, to);
    return ArrayDriver.sort(Numbers.of(array, from, to, baseline), options, lanes);
  }

  public int[] sort(double[] array, int from, int to, @Nullable Consumer<double[]> baseline) {
    checkRange(array.length, from, to);
    return ArrayDriver.sort(Numbers.of(array, from, to, baseline), options, lanes);
  }

  public <T> int[] sort(
      T[] array, int from, int to, @Nullable Comparator<? super T> order, ObjectSort baseline) {
    checkRange(array.length, from, to);
    Comparator<? super T> comparator = order != null ? order : ArraySorts::compareNaturally;
    return ArrayDriver.sort(
        new References<T>(array, from, to, comparator, baseline), options, lanes);
  }

  public int[] sortRecords(byte[] data, int recordSize) {
    if (recordSize < 1 || data.length % recordSize != 0) {
      throw new IllegalArgumentException(
          data.length + " bytes are not whole records of " + recordSize + " bytes");
    }
    return ArrayDriver.sort(
        new PackedRecords(data, recordSize, options.baseline()), options, lanes);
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
