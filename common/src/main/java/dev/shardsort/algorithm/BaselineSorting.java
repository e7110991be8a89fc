package dev.shardsort.algorithm;

import dev.shardsort.algorithm.baseline.BatchSort;
import dev.shardsort.algorithm.run.LoserTree;
import dev.shardsort.algorithm.run.RunMerger;
import dev.shardsort.algorithm.run.RunWriter;
import dev.shardsort.algorithm.run.SortedRun;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.Amount;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.RecordLimits;
import dev.shardsort.record.SortSpec;
import dev.shardsort.reduce.Combiner;
import dev.shardsort.reduce.Reducer;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.BatchBuffer;
import dev.shardsort.split.SplitReader;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/**
 * Step 1: sorts one shard of the input into a run, X_k.
 *
 * <p>A shard is read in batches that fit the task's memory. It is one batch unless the user asked
 * for few shards or the input is very large; then its sorted batches are merged. An instance keeps
 * its buffers from shard to shard and serves one thread at a time.
 */
public final class BaselineSorting {
  /**
   * Where few records are kept, small batches soon tell which of the later ones need no sort. Where
   * most are repeats, they stay in cache.
   */
  private static final int SMALL_BATCH_BYTES = 1 << 19;

  private final boolean expectsRepeats;
  private final MemoryBudget budget;
  private final SortSpec spec;
  private final JobResources resources;
  private final BatchBuffer buffer;
  private final Combiner combiner;
  private final BatchSort baseline;
  private final List<SortedRun> runs = new ArrayList<>();
  private final PartitionCount partitions = new PartitionCount();
  private int[] order = new int[0];
  private long entries;
  private long runBytes;
  private Amount dropped = Amount.NONE;

  /** A sorted shard, and what became of its records. */
  public record Sorted(SortedRun run, TaskTotals totals) {
    /** The run's entries, and the size of their records. */
    public Amount size() {
      return new Amount(run.end().records(), run.end().recordBytes());
    }
  }

  public BaselineSorting(
      SortSpec spec, Reducer reducer, JobResources resources, boolean expectsRepeats) {
    this.budget = resources.budget();
    boolean combines = expectsRepeats || reducer.alwaysCombines();
    int batchBytes = batchBytes(budget, spec, combines, expectsRepeats || reducer.keepsFew());
    this.expectsRepeats = expectsRepeats;
    this.spec = spec;
    this.resources = resources;
    this.buffer = new BatchBuffer(spec.ordering(), resources, batchBytes, maxRecords(budget));
    this.combiner =
        combines || !reducer.keepsAll()
            ? reducer.newCombiner(room(budget, spec, batchBytes))
            : Combiner.NONE;
    this.baseline = BatchSort.of(spec.baseline());
  }

  /** Reads some records as step 1 would, and tells whether its combiner finds many repeats. */
  public static boolean findsRepeats(
      Supplier<SplitReader> start, SortSpec spec, Reducer reducer, JobResources resources) {
    Combiner combiner =
        reducer.newCombiner(
            room(resources.budget(), spec, batchBytes(resources.budget(), spec, true, true)));
    if (combiner.repeats() == Combiner.Repeats.UNKNOWN) {
      BatchBuffer buffer = BatchBuffer.forStreaming(spec.ordering(), resources);
      try (SplitReader reader = start.get()) {
        for (boolean more = true; more && combiner.repeats() == Combiner.Repeats.UNKNOWN; ) {
          more = reader.read(buffer, batch -> combiner.combine(batch, unsorted -> {}));
        }
      }
    }
    return combiner.repeats() == Combiner.Repeats.MANY;
  }

  /** Whether its buffers are those for such a shard, under the job's present budget. */
  public boolean suits(boolean hasRepeats) {
    return hasRepeats == expectsRepeats && budget.workBytes() == resources.budget().workBytes();
  }

  /** The most records in a batch. Their index takes a quarter of a task's memory. */
  public static int maxRecords(MemoryBudget budget) {
    long fitting = budget.workBytes() / 4 / BatchSort.SCRATCH_BYTES_PER_RECORD;
    return (int) Math.min(BatchSort.MAX_RECORDS, fitting);
  }

  /** {@code onProgress} is told the bytes of each batch. */
  public Sorted sort(SplitReader reader, LongConsumer onProgress, Cancellation cancellation) {
    runs.clear();
    entries = 0;
    runBytes = 0;
    dropped = Amount.NONE;
    combiner.startShard();
    Consumer<RecordBatch> sorter = batch -> sortBatch(batch, cancellation);
    Consumer<RecordBatch> combining =
        batch -> {
          onProgress.accept(batch.readStatistics().records().bytes());
          Amount early = combiner.combine(batch, sorter);
          dropped = dropped.plus(early);
        };
    long mergedBytes = 0;
    while (reader.read(buffer, combining)) {
      cancellation.check();
      // Each merge copies what the last one kept, so it waits until as much again has come.
      if (runBytes >= 2 * mergedBytes && combiner.wantsMerge(entries, /* shardEnds= */ false)) {
        mergeRuns(cancellation);
        mergedBytes = runBytes;
      }
    }
    Amount last = combiner.flush(sorter);
    dropped = dropped.plus(last);
    if (runs.size() != 1 || combiner.wantsMerge(entries, /* shardEnds= */ true)) {
      mergeRuns(cancellation);
    }
    return new Sorted(
        runs.get(0),
        TaskTotals.ofReading(reader.statistics(), dropped).withPartitions(partitions.takeNew()));
  }

  /** A combiner's table takes half of a batch's memory, or all that a small batch leaves. */
  private static int batchBytes(
      MemoryBudget budget, SortSpec spec, boolean combines, boolean isSmall) {
    int bytes = RecordLimits.batchBytes(budget, spec.ordering()) / (combines ? 2 : 1);
    return isSmall ? Math.min(SMALL_BATCH_BYTES, bytes) : bytes;
  }

  private static Combiner.Room room(MemoryBudget budget, SortSpec spec, int batchBytes) {
    long left = RecordLimits.batchBytes(budget, spec.ordering()) - (long) batchBytes;
    return new Combiner.Room(left * RecordLimits.copies(spec.ordering()), maxRecords(budget));
  }

  private void sortBatch(RecordBatch batch, Cancellation cancellation) {

    if (batch.count() == 0) {
      return;
    }
    if (order.length < batch.count()) {
      order = new int[batch.capacity()];
    }
    baseline.sort(batch, order);
    if (spec.pass().partitions()) {
      partitions.addAll(batch, order);
    }
    RunWriter run = new RunWriter(spec.ordering(), resources.store(), cancellation);
    int kept = combiner.keep(batch, order);
    run.addAll(batch, order, kept);
    dropped = dropped.plus(batch.amount(order, kept, batch.count()));
    runs.add(run.finish());
    entries += kept;
    runBytes += runs.get(runs.size() - 1).tape().length();
  }

  private void mergeRuns(Cancellation cancellation) {
    RunWriter merged = new RunWriter(spec.ordering(), resources.store(), cancellation);

    try (RunMerger merger =
        new RunMerger(spec.ordering(), resources, /* trustsOrder= */ true, cancellation)) {
      LoserTree all =
          merger.open(runs.stream().map(run -> merger.takeOver(run.tape())).toList(), bytes -> {});
      for (RecordCursor kept = combiner.filter(all, resources.store()); kept.next(); ) {
        merged.add(kept.record());
      }
      all.skipRest();
      dropped = dropped.plus(all.passed().minus(merged.written()));
    }
    runs.clear();
    runs.add(merged.finish());
    entries = runs.get(0).end().records();
    runBytes = runs.get(0).tape().length();
  }
}
