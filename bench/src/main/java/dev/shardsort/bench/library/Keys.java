package dev.shardsort.bench.library;

import dev.shardsort.ShardSort;
import java.util.Arrays;
import java.util.Comparator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Keys of 32 bytes as objects, with a comparator. */
public class Keys extends SortBenchmark {
  private static final Comparator<byte[]> ORDER = Arrays::compareUnsigned;

  @Param("4096000")
  public int count;

  private byte[][] input = new byte[0][];
  private byte[][] data = input;

  @Setup(Level.Trial)
  public void generate() {
    byte[] records = shape.records(count);
    input = new byte[count][];
    Arrays.setAll(input, i -> Arrays.copyOfRange(records, 32 * i, 32 * i + 32));
  }

  @Setup(Level.Iteration)
  public void copy() {
    data = input.clone();
  }

  @TearDown(Level.Iteration)
  public void verify() {
    for (int i = 1; i < count; i++) {
      check(ORDER.compare(data[i - 1], data[i]) <= 0);
    }
  }

  @Benchmark
  public void jdk() {
    Arrays.sort(data, ORDER);
  }

  @Benchmark
  public void shardsort() {
    ShardSort.sort(data, ORDER);
  }

  @Benchmark
  public void jdkParallel() {
    Arrays.parallelSort(data, ORDER);
  }

  @Benchmark
  public void shardsortParallel() {
    ShardSort.parallelSort(data, ORDER);
  }
}
