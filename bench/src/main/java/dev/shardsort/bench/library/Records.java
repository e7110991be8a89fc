package dev.shardsort.bench.library;

import dev.shardsort.ShardSort;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** Packed records of 32 bytes: the paper's largest case. */
public class Records extends SortBenchmark<byte[]> {

  @Param("32768000")
  public int count;

  public Records() {
    super(new byte[0], byte[]::clone);
  }

  @Benchmark
  public void shardsort() {
    ShardSort.sortRecords(data(), 32);
  }

  @Benchmark
  public void shardsortParallel() {
    ShardSort.parallelSortRecords(data(), 32);
  }

  @Override
  byte[] make() {
    return shape.records(count);
  }

  @Override
  boolean ascends(byte[] array) {
    return IntStream.range(1, count)
        .allMatch(
            i ->
                Arrays.compareUnsigned(array, 32 * i - 32, 32 * i, array, 32 * i, 32 * i + 32)
                    <= 0);
  }

  @Override
  long checksum(byte[] array) {
    return IntStream.range(0, array.length / Long.BYTES)
        .mapToLong(ByteBuffer.wrap(array).asLongBuffer()::get)
        .sum();
  }
}
