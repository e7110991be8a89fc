package dev.shardsort.bench.library;

import dev.shardsort.ShardSort;
import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** An array of longs. */
public class Longs extends SortBenchmark {

  @Param("32768000")
  public int count;

  private long[] input = new long[0];
  private long[] data = input;

  @Setup(Level.Trial)
  public void generate() {
    input = shape.keys(count);
  }

  @Setup(Level.Iteration)
  public void copy() {
    data = input.clone();
  }

  @TearDown(Level.Iteration)
  public void verify() {
    for (int i = 1; i < count; i++) {
      check(data[i - 1] <= data[i]);
    }
  }

  @Benchmark
  public void jdkParallel() {
    Arrays.parallelSort(data);
  }

  @Benchmark
  public void shardsortParallel() {
    ShardSort.parallelSort(data);
  }
}
