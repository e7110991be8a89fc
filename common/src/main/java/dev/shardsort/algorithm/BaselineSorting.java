package dev.shardsort.algorithm;

import dev.shardsort.algorithm.baseline.BatchSort;
import dev.shardsort.algorithm.run.RunWriter;
import dev.shardsort.algorithm.run.SortedRun;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.OutputFilter;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.Ordering;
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
  private final OutputFilter filter;
  private final PageStore store;
  private final Merge merge;
  private final BatchReader batches;
  private final BatchSort baseline;
  private int[] order = new int[0];
  private ReadStatistics beyondLimit = ReadStatistics.NONE;

  /** A sorted shard, and what was noticed in reading it. */
  public record Sorted(SortedRun run, ReadStatistics readStatistics) {
    public long records() {
      return run.end().records();
    }
  }

  /** {@code reserve} is the one permit, shared by a process's tasks, to read an oversize record. */
  public BaselineSorting(SortSpec spec, MemoryBudget budget, PageStore store, Semaphore reserve) {
    this.ordering = spec.ordering();
    this.filter = spec.filter();
    this.store = store;
    this.merge = new Merge(spec, budget, store);
    this.batches = new BatchReader(spec, budget, store, reserve);
    this.baseline = BatchSort.of(spec.baseline());
  }

  /** Sorts the records from {@code from} to {@code to}. */
  public Sorted sort(ByteSource input, long from, long to, Cancellation cancellation) {
    List<SortedRun> runs = new ArrayList<>();
    beyondLimit = ReadStatistics.NONE;
    ReadStatistics readStatistics =
        batches.read(input, from, to, batch -> runs.add(sortBatch(batch, cancellation)));
    return new Sorted(
        runs.size() == 1 ? runs.get(0) : merge.runs(runs, cancellation),
        readStatistics.plus(beyondLimit, 0));
  }

  private SortedRun sortBatch(RecordBatch batch, Cancellation cancellation) {
    if (order.length < batch.count()) {
      order = new int[batch.capacity()];
    }
    baseline.sort(batch, order);
    RunWriter run = new RunWriter(ordering, store, cancellation);
    run.addAll(
        batch,
        order,
        filter.isLimited() && !filter.selectsWhileReading(ordering)
            ? keepFirstKeys(batch)
            : batch.count());
    return run.finish();
  }

  /**
   * How many of the sorted records have one of the first N keys. The others are counted as dropped.
   */
  private int keepFirstKeys(RecordBatch batch) {
    int kept = 0;
    for (long keys = 0; kept < batch.count(); kept++) {
      keys += kept > 0 && batch.haveSameKey(order[kept - 1], order[kept]) ? 0 : 1;
      if (keys > filter.limit()) {
        break;
      }
    }
    long records = 0;
    long bytes = 0;
    for (int i = kept; i < batch.count(); i++) {
      records += 1L + batch.duplicates(order[i]);
      bytes +=
          (long) batch.to(order[i]) - batch.recordFrom(order[i]) + batch.duplicateBytes(order[i]);
    }
    // Their duplicates will not reach a merge either.
    ReadStatistics uncombined = ReadStatistics.combined(batch.count() - kept - records);
    beyondLimit =
        beyondLimit
            .plus(uncombined, 0)
            .plus(ReadStatistics.beyondLimit(new ReadStatistics.Amount(records, bytes)), 0);
    return kept;
  }
}
