package dev.shardsort.job;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortReport;
import dev.shardsort.job.report.Phase;
import dev.shardsort.options.Setting;
import dev.shardsort.split.InputSplit;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;

/**
 * Step 1 on this process's threads. Shards are sorted in their order, from the moment that they are
 * added.
 */
public final class ShardQueue implements AutoCloseable {
  private final Job job;
  private final Cancellation cancellation;
  private final List<InputSplit> splits = new ArrayList<>();
  private final Map<Integer, Sorting> begun = new ConcurrentSkipListMap<>();

  /** The helper threads, counting from 1, that have been asked to work. */
  private final BitSet helpers = new BitSet();

  private boolean stopped;

  /** Who has a shard, since when, and when it was done. */
  public record Sorting(int thread, long sinceMillis, CompletableFuture<Long> endMillis) {
    public SortReport.Span span(String worker) {
      return new SortReport.Span(
          worker, Setting.nameOf(Phase.SORT), sinceMillis, endMillis.join(), /* redone= */ false);
    }
  }

  public ShardQueue(Job job) {
    this.job = job;
    this.cancellation = job.cancellation().child();
  }

  /** Adds the next shard. Up to {@code threads - 1} helpers work on the queue. */
  public void add(InputSplit split, int threads) {
    int helper;
    synchronized (this) {
      splits.add(split);
      helper = helpers.nextClearBit(1);
      if (helper >= threads) {
        return;
      }
      helpers.set(helper);
    }
    try {
      job.resources().cores().executor().execute(() -> work(helper));
    } catch (RejectedExecutionException full) {
      // The job's own thread will sort it.
    }
  }

  /**
   * Sorts on the calling thread too, until no shard waits. Returns who sorted each, or throws the
   * failure of the earliest.
   */
  List<Sorting> finish() {
    work(0);
    begun.forEach(
        (shard, sorting) -> {
          job.cancellation().await(sorting.endMillis);
          job.processor().sorted(shard);
        });
    return List.copyOf(begun.values());
  }

  /** Begins no further shard, and returns all that were added. */
  public synchronized List<InputSplit> stop() {
    stopped = true;
    return List.copyOf(splits);
  }

  /** The shards that a thread has begun to sort. */
  public Collection<Sorting> begun() {
    return begun.values();
  }

  /** Returns when no helper works any more. */
  @Override
  public void close() {
    stop();
    cancellation.cancel();
    begun.values().forEach(sorting -> sorting.endMillis.join());
  }

  private void work(int thread) {
    for (int shard; (shard = take(thread)) >= 0; ) {
      try {
        job.processor().sort(shard, split(shard), job.input(), Supplier::get, cancellation);
      } catch (RuntimeException | Error keptByProcessor) {
        stop();
      } finally {
        requireNonNull(begun.get(shard)).endMillis.complete(job.statistics().nowMillis());
      }
    }
  }

  private synchronized InputSplit split(int shard) {
    return splits.get(shard);
  }

  private synchronized int take(int thread) {
    int shard = begun.size();
    if (stopped || shard == splits.size()) {
      helpers.clear(thread);
      return -1;
    }
    begun.put(shard, new Sorting(thread, job.statistics().nowMillis(), new CompletableFuture<>()));
    return shard;
  }
}
