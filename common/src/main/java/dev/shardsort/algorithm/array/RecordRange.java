package dev.shardsort.algorithm.array;

import dev.shardsort.Baseline;
import dev.shardsort.algorithm.baseline.BatchSort;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.BatchFiller;
import dev.shardsort.record.format.FixedSizeFormat;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;

/**
 * Records of one size in an array of bytes, sorted by the kernels that sort files. Step 5 gathers a
 * bucket and runs the radix kernel on it; under the paper's baselines it runs merge sort, which
 * then has only the blocks to merge.
 */
final class RecordRange implements ArrayRange<byte[], byte[]> {
  private static final int CACHED_BYTES = 1 << 20;
  private static final Ordering WHOLE_RECORD = Ordering.ofBytes(0, 0, /* descending= */ false);

  private final byte[] array;
  private final int recordBytes;
  private final Baseline baseline;
  private final Queue<Scratch> idleScratch = new ConcurrentLinkedQueue<>();

  /** What one task sorts in: its records, gathered, and their index. */
  private final class Scratch {
    private final BatchSort first = BatchSort.of(baseline);
    private final BatchSort last =
        baseline == Baseline.RADIX ? first : BatchSort.of(Baseline.MERGE);
    private byte[] bytes = new byte[0];
    private int[] order = new int[0];
    private BatchFiller filler = new BatchFiller(WHOLE_RECORD, 0, 0);

    void gather(List<ArrayBlock<byte[]>> blocks, int count) {
      if (order.length < count) {
        int capacity = (int) Math.min(count + count / 2L, size());
        bytes = new byte[capacity * recordBytes + RecordFormat.PADDING];
        order = new int[capacity];
        filler = new BatchFiller(WHOLE_RECORD, capacity, 0);
      }
      int end = ArrayBlock.gather(blocks, recordBytes, bytes, 0);
      filler.fill(new FixedSizeFormat(recordBytes), bytes, 0, end, 0, /* isEnd= */ true);
    }

    void write(byte[] target, int at) {
      for (int i = 0; i < filler.batch().count(); i++) {
        System.arraycopy(bytes, order[i] * recordBytes, target, at + i * recordBytes, recordBytes);
      }
    }
  }

  RecordRange(byte[] array, int recordBytes, Baseline baseline) {
    this.array = array;
    this.recordBytes = recordBytes;
    this.baseline = baseline;
  }

  @Override
  public int size() {
    return array.length / recordBytes;
  }

  @Override
  public int cachedElements() {
    return Math.max(2, CACHED_BYTES / (recordBytes + BatchSort.SCRATCH_BYTES_PER_RECORD));
  }

  @Override
  public Comparator<byte[]> order() {
    return Arrays::compareUnsigned;
  }

  @Override
  public int compare(int a, int b) {
    return Arrays.compareUnsigned(
        array,
        a * recordBytes,
        (a + 1) * recordBytes,
        array,
        b * recordBytes,
        (b + 1) * recordBytes);
  }

  @Override
  public void swap(int a, int b) {
    for (int i = 0; i < recordBytes; i++) {
      byte first = array[a * recordBytes + i];
      array[a * recordBytes + i] = array[b * recordBytes + i];
      array[b * recordBytes + i] = first;
    }
  }

  @Override
  public byte[] sortedCopy(int from, int to) {
    byte[] shard = new byte[(to - from) * recordBytes];
    sortInto(
        List.of(new ArrayBlock<>(array, from, to)), to - from, shard, 0, scratch -> scratch.first);
    return shard;
  }

  @Override
  public byte[] keyAt(byte[] shard, int position) {
    return Arrays.copyOfRange(shard, position * recordBytes, (position + 1) * recordBytes);
  }

  @Override
  public void merge(List<ArrayBlock<byte[]>> blocks, int size, int at) {
    sortInto(blocks, size, array, at * recordBytes, scratch -> scratch.last);
  }

  @Override
  public void put(byte[] shard, int at) {
    System.arraycopy(shard, 0, array, at * recordBytes, shard.length);
  }

  private void sortInto(
      List<ArrayBlock<byte[]>> blocks,
      int count,
      byte[] target,
      int at,
      Function<Scratch, BatchSort> kernel) {
    if (baseline == Baseline.RADIX && count > BatchSort.MAX_RECORDS) {
      // These are more records than the radix sort takes, so the five steps run again on them.
      byte[] whole = new byte[count * recordBytes];
      ArrayBlock.gather(blocks, recordBytes, whole, 0);
      ArrayDriver.sort(
          new RecordRange(whole, recordBytes, baseline),
          SortOptions.DEFAULTS,
          ParallelLoop.SEQUENTIAL);
      System.arraycopy(whole, 0, target, at, whole.length);
      return;
    }
    Scratch scratch = Objects.requireNonNullElseGet(idleScratch.poll(), Scratch::new);
    scratch.gather(blocks, count);
    kernel.apply(scratch).sort(scratch.filler.batch(), scratch.order);
    scratch.write(target, at);
    idleScratch.add(scratch);
  }
}
