package dev.shardsort.bench.library;

import dev.shardsort.ShardSort;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** An array of longs. */
public class Longs extends SortBenchmark<long[]> {

  @Param("32768000")
  public int count;

  public Longs() {
    super(new long[0], long[]::clone);
  }

  @Benchmark
  public void jdkParallel() {
    Arrays.parallelSort(data());
  }

  @Benchmark
  public void shardsortParallel() {
    ShardSort.parallelSort(data());
  }

  @Override
  long[] make() {
    return shape.keys(count);
  }

  @Override
  boolean ascends(long[] array) {
    return IntStream.range(1, count).allMatch(i -> array[i - 1] <= array[i]);
  }

  @Override
  long checksum(long[] array) {
    return Arrays.stream(array).sum();
  }
}
