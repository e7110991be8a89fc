package dev.shardsort.bench.library;

import dev.shardsort.ShardSort;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** Keys of 32 bytes as objects, with a comparator. */
public class Keys extends SortBenchmark<byte[][]> {
  private static final Comparator<byte[]> ORDER = Arrays::compareUnsigned;

  @Param("4096000")
  public int count;

  public Keys() {
    super(new byte[0][], byte[][]::clone);
  }

  @Benchmark
  public void jdk() {
    Arrays.sort(data(), ORDER);
  }

  @Benchmark
  public void shardsort() {
    ShardSort.sort(data(), ORDER);
  }

  @Benchmark
  public void jdkParallel() {
    Arrays.parallelSort(data(), ORDER);
  }

  @Benchmark
  public void shardsortParallel() {
    ShardSort.parallelSort(data(), ORDER);
  }

  @Override
  byte[][] make() {
    byte[] records = shape.records(count);
    byte[][] keys = new byte[count][];
    Arrays.setAll(keys, i -> Arrays.copyOfRange(records, 32 * i, 32 * i + 32));
    return keys;
  }

  @Override
  boolean ascends(byte[][] array) {
    return IntStream.range(1, count).allMatch(i -> ORDER.compare(array[i - 1], array[i]) <= 0);
  }

  @Override
  long checksum(byte[][] array) {
    return Arrays.stream(array).mapToLong(Arrays::hashCode).sum();
  }
}
