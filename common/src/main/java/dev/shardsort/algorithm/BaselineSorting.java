package dev.shardsort.algorithm;

import dev.shardsort.algorithm.baseline.BatchSort;
import dev.shardsort.algorithm.run.RunWriter;
import dev.shardsort.algorithm.run.SortedRun;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;

/**
 * Step 1: sorts one shard of the input into a run, X_k.
 *
 * <p>A shard is read in batches that fit the task's memory. It is one batch unless the user asked
 * for few shards or the input is very large; then its sorted batches are merged. An instance keeps
 * its buffers from shard to shard and serves one thread at a time.
 */
public final class BaselineSorting {
  private final Ordering ordering;
  private final PageStore store;
  private final Merge merge;
  private final BatchReader batches;
  private final BatchSort baseline;
  private int[] order = new int[0];

  /** A sorted shard, and what was noticed in reading it. */
  public record Sorted(SortedRun run, ReadStatistics readStatistics) {
    public long records() {
      return run.end().records();
    }
  }

  /** {@code reserve} is the one permit, shared by a process's tasks, to read an oversize record. */
  public BaselineSorting(SortSpec spec, MemoryBudget budget, PageStore store, Semaphore reserve) {
    this.ordering = spec.ordering();
    this.store = store;
    this.merge = new Merge(spec, budget, store);
    this.batches = new BatchReader(spec, budget, store, reserve);
    this.baseline = BatchSort.of(spec.baseline());
  }

  /** Sorts the records from {@code from} to {@code to}. */
  public Sorted sort(ByteSource input, long from, long to, Cancellation cancellation) {
    List<SortedRun> runs = new ArrayList<>();
    ReadStatistics readStatistics =
        batches.read(input, from, to, batch -> runs.add(sortBatch(batch, cancellation)));
    return new Sorted(
        runs.size() == 1 ? runs.get(0) : merge.runs(runs, cancellation), readStatistics);
  }

  private SortedRun sortBatch(RecordBatch batch, Cancellation cancellation) {
    if (order.length < batch.count()) {
      order = new int[batch.capacity()];
    }
    baseline.sort(batch, order);
    RunWriter run = new RunWriter(ordering, store, cancellation);
    run.addAll(batch, order);
    return run.finish();
  }
}
