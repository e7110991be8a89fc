package dev.shardsort.bench.library;

import dev.shardsort.ShardSort;
import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Packed records of 32 bytes: the paper's largest case. */
public class Records extends SortBenchmark {

  @Param("32768000")
  public int count;

  private byte[] input = new byte[0];
  private byte[] data = input;

  @Setup(Level.Trial)
  public void generate() {
    input = shape.records(count);
  }

  @Setup(Level.Iteration)
  public void copy() {
    data = input.clone();
  }

  @TearDown(Level.Iteration)
  public void verify() {
    for (int i = 1; i < count; i++) {
      check(Arrays.compareUnsigned(data, 32 * i - 32, 32 * i, data, 32 * i, 32 * i + 32) <= 0);
    }
  }

  @Benchmark
  public void shardsort() {
    ShardSort.sortRecords(data, 32);
  }

  @Benchmark
  public void shardsortParallel() {
    ShardSort.parallelSortRecords(data, 32);
  }
}
