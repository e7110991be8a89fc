package dev.shardsort.algorithm.array;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A range of ints, longs or doubles. Each becomes a long that compares as {@link Arrays#sort}
 * orders it, so one kernel serves all three. A bucket fits the cache, so step 5 gathers it and runs
 * the kernel.
 */
abstract class NumberRange implements ArrayRange<long[], Long> {
  private static final int CACHED_ELEMENTS = 1 << 16;

  /** Below this size, the JDK's sort takes less time than clearing the radix sort's counts. */
  private static final int MIN_RADIX_ELEMENTS = 1 << 10;

  /** The number of negative NaNs. Subtracting it wraps their keys from first to last. */
  private static final long NEGATIVE_NANS = (1L << 52) - 1;

  private final int size;
  private final Queue<LongRadixSort> idleKernels = new ConcurrentLinkedQueue<>();

  private NumberRange(int size) {
    this.size = size;
  }

  static NumberRange of(long[] array, int start, int end, @Nullable Consumer<long[]> baseline) {
    return new NumberRange(end - start) {
      @Override
      public int compare(int a, int b) {
        return Long.compare(array[start + a], array[start + b]);
      }

      @Override
      public void swap(int a, int b) {
        long first = array[start + a];
        array[start + a] = array[start + b];
        array[start + b] = first;
      }

      @Override
      public long[] sortedCopy(int from, int to) {
        long[] copy = Arrays.copyOfRange(array, start + from, start + to);
        if (baseline == null) {
          return sorted(copy);
        }
        baseline.accept(copy);
        return copy;
      }

      /** Longs need no conversion, so their bucket is gathered where it belongs. */
      @Override
      public void merge(List<ArrayBlock<long[]>> blocks, int size, int at) {
        sort(array, start + at, ArrayBlock.gather(blocks, 1, array, start + at));
      }

      @Override
      public void put(long[] shard, int at) {
        System.arraycopy(shard, 0, array, start + at, shard.length);
      }
    };
  }

  static NumberRange of(int[] array, int start, int end, @Nullable Consumer<int[]> baseline) {
    return new NumberRange(end - start) {
      @Override
      public int compare(int a, int b) {
        return Integer.compare(array[start + a], array[start + b]);
      }

      @Override
      public void swap(int a, int b) {
        int first = array[start + a];
        array[start + a] = array[start + b];
        array[start + b] = first;
      }

      @Override
      public long[] sortedCopy(int from, int to) {
        int[] copy = Arrays.copyOfRange(array, start + from, start + to);
        if (baseline != null) {
          baseline.accept(copy);
        }
        long[] keys = new long[copy.length];
        Arrays.setAll(keys, i -> copy[i]);
        return baseline == null ? sorted(keys) : keys;
      }

      @Override
      public void put(long[] shard, int at) {
        for (int i = 0; i < shard.length; i++) {
          array[start + at + i] = (int) shard[i];
        }
      }
    };
  }

  static NumberRange of(double[] array, int start, int end, @Nullable Consumer<double[]> baseline) {
    return new NumberRange(end - start) {
      @Override
      public int compare(int a, int b) {
        return Double.compare(array[start + a], array[start + b]);
      }

      @Override
      public void swap(int a, int b) {
        double first = array[start + a];
        array[start + a] = array[start + b];
        array[start + b] = first;
      }

      @Override
      public long[] sortedCopy(int from, int to) {
        double[] copy = Arrays.copyOfRange(array, start + from, start + to);
        if (baseline != null) {
          baseline.accept(copy);
        }
        long[] keys = new long[copy.length];
        Arrays.setAll(keys, i -> flipNegative(Double.doubleToRawLongBits(copy[i])) - NEGATIVE_NANS);
        // After a baseline the keys are already in order, except for NaNs with different bits.
        return sorted(keys);
      }

      @Override
      public void put(long[] shard, int at) {
        for (int i = 0; i < shard.length; i++) {
          array[start + at + i] = Double.longBitsToDouble(flipNegative(shard[i] + NEGATIVE_NANS));
        }
      }
    };
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int cachedElements() {
    return CACHED_ELEMENTS;
  }

  @Override
  public Comparator<Long> order() {
    return Comparator.naturalOrder();
  }

  @Override
  public Long keyAt(long[] shard, int position) {
    return shard[position];
  }

  @Override
  public void merge(List<ArrayBlock<long[]>> blocks, int bucketSize, int at) {
    long[] bucket = new long[bucketSize];
    ArrayBlock.gather(blocks, 1, bucket, 0);
    put(sorted(bucket), at);
  }

  final long[] sorted(long[] keys) {
    sort(keys, 0, keys.length);
    return keys;
  }

  final void sort(long[] keys, int from, int to) {
    if (to - from < MIN_RADIX_ELEMENTS) {
      Arrays.sort(keys, from, to);
      return;
    }
    LongRadixSort kernel = Objects.requireNonNullElseGet(idleKernels.poll(), LongRadixSort::new);
    kernel.sort(keys, from, to);
    idleKernels.add(kernel);
  }

  /** Makes a double's bits compare as its value does. Applying it again restores them. */
  private static long flipNegative(long bits) {
    return bits ^ ((bits >> (Long.SIZE - 1)) >>> 1);
  }
}
