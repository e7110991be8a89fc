package dev.shardsort.job;

import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Step 1 for {@link EarlyShards}, on the other threads of this process. When a driver later asks
 * for one of those shards, the processor already has it, or its failure.
 */
final class EarlySort implements EarlyShards.Sorter, AutoCloseable {
  private final ShardProcessor processor;
  private final ParallelLoop threads;
  private final Cancellation cancellation;

  /** Under a limit a sorted shard takes little room, so the reader sorts rather than run ahead. */
  private final boolean keepsUp;

  private final Deque<Runnable> waiting = new ArrayDeque<>();
  private int helpers;

  EarlySort(OpenedJob job, ParallelLoop threads) {
    this.processor = job.processor();
    this.threads = threads;
    this.cancellation = job.cancellation();
    this.keepsUp = job.spec().filter().isLimited();
  }

  @Override
  public void start(int shard, ByteSource input, long from, long to) {
    submit(() -> sort(shard, input, from, to));
    Runnable overdue = keepsUp ? overdue() : null;
    if (overdue != null) {
      overdue.run();
    }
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

  private void sort(int shard, ByteSource input, long from, long to) {
    try {
      processor.sort(shard, input, from, to, cancellation);
    } catch (RuntimeException | Error ignored) {
      // The processor keeps the failure for the driver.
    }
  }

  private void help() {
    for (Runnable sort; (sort = next()) != null; ) {
      sort.run();
    }
  }

  private synchronized @Nullable Runnable overdue() {
    return waiting.size() > helpers ? waiting.poll() : null;
  }

  private synchronized @Nullable Runnable next() {
    helpers -= waiting.isEmpty() ? 1 : 0;
    return waiting.poll();
  }
}
