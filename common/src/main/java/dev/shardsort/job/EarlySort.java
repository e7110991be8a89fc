package dev.shardsort.job;

import dev.shardsort.input.JobInput;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Step 1 for a pipe or an archive that is still being read: it cuts shards from what has come, and
 * sorts them on the other threads. When a driver later asks for one of those, the processor already
 * has it, or its failure.
 */
final class EarlySort implements JobInput.EarlyReader, AutoCloseable {
  /** Enough to judge the records' size by. A smaller input is not worth a thread. */
  private static final long FIRST_LOOK_BYTES = 1 << 20;

  /**
   * The input's size is unknown, so shards grow with it. The first sixth of those that a merge can
   * take have the usual size, and the rest last for 150 times as much.
   */
  private static final int GROWTH_PARTS = 6;

  private final SortSpec spec;
  private final MemoryBudget budget;
  private final ShardProcessor processor;
  private final ParallelLoop threads;
  private final Cancellation cancellation;
  private final List<Long> boundaries = new ArrayList<>(List.of(0L));
  private final Deque<Runnable> waiting = new ArrayDeque<>();
  private int helpers;
  private long usualShardBytes;
  private long nextCut = FIRST_LOOK_BYTES;

  /** With one thread it takes nothing. */
  EarlySort(
      SortSpec spec,
      MemoryBudget budget,
      ShardProcessor processor,
      ParallelLoop threads,
      Cancellation cancellation) {
    this.spec = spec;
    this.budget = budget;
    this.processor = processor;
    this.threads = threads;
    this.cancellation = cancellation;
  }

  @Override
  public void arrived(ByteSource start) {
    if (threads.threads() == 1 || start.length() < nextCut) {
      return;
    }
    long from = end();
    if (usualShardBytes == 0) {
      usualShardBytes = JobPlan.shardBytes(spec, start, budget);
      nextCut = usualShardBytes;
      return;
    }
    long to = spec.format().endOfWholeRecords(start, from);
    if (to > from) {
      int shard = boundaries.size() - 1;
      boundaries.add(to);
      submit(() -> processor.sort(shard, start, from, to, cancellation));
    }
    long shardBytes = Math.max(usualShardBytes, to * GROWTH_PARTS / JobPlan.maxShards(budget));
    // A record that does not end is searched again only when it has doubled.
    nextCut = start.length() + Math.max(shardBytes, start.length() - end());
  }

  @Override
  public long end() {
    return boundaries.get(boundaries.size() - 1);
  }

  /** Of the shards that were cut, from 0 to {@link #end}. */
  long[] boundaries() {
    return boundaries.stream().mapToLong(Long::longValue).toArray();
  }

  /** Leaves the shards that no thread has begun to the driver. */
  @Override
  public synchronized void close() {
    waiting.clear();
  }

  private void submit(Runnable sort) {
    synchronized (this) {
      waiting.add(sort);
      if (helpers == threads.threads() - 1) {
        return;
      }
      helpers++;
    }
    try {
      threads.executor().execute(this::help);
    } catch (RejectedExecutionException full) {
      // The driver will sort them.
    }
  }

  private void help() {
    try {
      for (Runnable sort; (sort = next()) != null; ) {
        sort.run();
      }
    } catch (RuntimeException | Error ignored) {
      // The processor keeps the failure for the driver.
    }
  }

  private synchronized @Nullable Runnable next() {
    helpers -= waiting.isEmpty() ? 1 : 0;
    return waiting.poll();
  }
}
