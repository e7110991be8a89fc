package dev.shardsort.algorithm.baseline;

import dev.shardsort.Baseline;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.key.KeyPrefix;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/** A stable sort of a batch. An instance may keep scratch space, so it serves one thread. */
@FunctionalInterface
public interface BatchSort {
  /** The most records in a batch, so that an index and a key prefix fit one positive long. */
  int MAX_RECORDS = 1 << (Long.SIZE - 1 - KeyPrefix.BITS);

  /** Scratch that a batch and its sort need for each record, at most. */
  int SCRATCH_BYTES_PER_RECORD = 3 * Integer.BYTES + 2 * Long.BYTES;

  /** Writes the numbers of the batch's records to {@code order}, smallest key first. */
  void sort(RecordBatch batch, int[] order);

  /** A new instance of a baseline. */
  static BatchSort of(Baseline baseline) {
    return switch (baseline) {
      case RADIX -> new RadixSort();
      case MERGE -> comparing(new MergeSort());
      case QUICK -> comparing(new QuickSort());
      case HEAP -> comparing(new HeapSort());
    };
  }

  /** A merge sort in another order than the keys'. Even if that is no order, it loses no record. */
  static BatchSort inOrderOf(IntBinaryOperator records) {
    ComparisonSort sort = new MergeSort();
    return (batch, order) -> {
      Arrays.setAll(order, i -> i);
      sort.sort(order, 0, batch.count(), records::applyAsInt);
    };
  }

  private static BatchSort comparing(ComparisonSort sort) {
    return (batch, order) -> {
      for (int i = 0; i < batch.count(); i++) {
        order[i] = i;
      }
      sort.sort(order, 0, batch.count(), batch::compare);
    };
  }
}
