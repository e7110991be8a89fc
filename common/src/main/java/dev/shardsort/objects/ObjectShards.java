package dev.shardsort.objects;

import dev.shardsort.Codec;
import dev.shardsort.ProgressListener;
import dev.shardsort.algorithm.run.LoserTree;
import dev.shardsort.algorithm.run.RunCursor;
import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.algorithm.run.RunWriter;
import dev.shardsort.algorithm.run.SortedRun;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.support.concurrent.SharedTask;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Step 1 for objects. The calling thread reads and encodes them, and sorts a shard itself when all
 * helpers have one. Shards are merged whenever there are more than one merge can take.
 *
 * @param <T> the type of the objects
 */
final class ObjectShards<T> implements AutoCloseable {
  /** The iterator may be slow, so cancelling is looked for after every few objects. */
  private static final int CHECK_INTERVAL = 16;

  private final ObjectOrder<T, ?> order;
  private final Codec<T> codec;
  private final JobResources resources;
  private final ParallelLoop threads;
  private final Queue<ObjectBatch<T>> idle = new ConcurrentLinkedQueue<>();
  private final Deque<SharedTask<SortedRun>> sorting = new ArrayDeque<>();

  /** In the input's order. Their levels never rise. */
  private final List<Shard> shards = new ArrayList<>();

  private long count;
  private long bytes;
  private int longest;

  /**
   * @param level how many merges it has been through
   */
  private record Shard(SortedRun run, int level) {}

  /**
   * @param longest the size of the largest key and record
   */
  record Sorted(List<SortedRun> runs, long count, long bytes, int longest) {}

  ObjectShards(ObjectOrder<T, ?> order, Codec<T> codec, JobResources resources) {
    this.order = order;
    this.codec = codec;
    this.resources = resources;
    this.threads = resources.cores();
  }

  Sorted sort(Iterator<? extends T> items, ProgressListener listener) {
    while (items.hasNext()) {
      ObjectBatch<T> batch =
          Objects.requireNonNullElseGet(
              idle.poll(), () -> new ObjectBatch<>(order, codec, resources));
      fill(batch, items);
      count += batch.count();
      bytes += batch.recordBytes();
      longest = Math.max(longest, batch.longest());
      start(batch);
      while (!sorting.isEmpty()
          && (sorting.element().isDone() || sorting.size() > 4 * threads.threads())) {
        takeSorted();
      }
      listener.onProgress("read", bytes, 0);
    }
    while (!sorting.isEmpty()) {
      takeSorted();
    }
    idle.clear();
    while (shards.size() > ways()) {
      mergeLast(Math.min(ways(), shards.size() - ways() + 1));
    }
    resources.cancellation().check();
    return new Sorted(shards.stream().map(Shard::run).toList(), count, bytes, longest);
  }

  /** Returns when no helper works any more. */
  @Override
  public void close() {
    sorting.forEach(SharedTask::abandon);
  }

  private void fill(ObjectBatch<T> batch, Iterator<? extends T> items) {
    do {
      if (batch.count() % CHECK_INTERVAL == 0) {
        resources.cancellation().check();
      }
      batch.add(items.next());
    } while (!batch.isFull() && items.hasNext());
  }

  private void start(ObjectBatch<T> batch) {
    SharedTask<SortedRun> task =
        new SharedTask<>(
            () -> {
              SortedRun run = batch.sort();
              idle.add(batch);
              return run;
            });
    long busy = sorting.stream().filter(other -> !other.isDone()).count();
    sorting.add(task);
    if (busy + 1 < threads.threads()) {
      task.offerTo(threads.executor());
    } else {
      task.join();
    }
  }

  private void takeSorted() {
    SortedRun run = sorting.remove().join();
    // As many of one level as a merge can take become one of the next, but only if another follows.
    while (shards.size() >= ways()
        && shards.get(shards.size() - ways()).level == shards.get(shards.size() - 1).level) {
      idle.clear();
      mergeLast(ways());
    }
    shards.add(new Shard(run, 0));
  }

  /** How many shards a merge has memory for. */
  private int ways() {
    long perWay =
        RunCursor.MAX_BYTES + (order.comparesObjects() ? ObjectBatch.heapBytes(1, longest) : 0);
    return (int) Math.max(2, Math.min(LoserTree.MAX_WAYS, resources.budget().workBytes() / perWay));
  }

  private void mergeLast(int number) {
    List<Shard> group = shards.subList(shards.size() - number, shards.size());
    RunWriter merged =
        new RunWriter(ObjectOrder.ORDERING, resources.store(), resources.cancellation());
    ObjectOrder.Merged<T> all =
        order.merge(group.stream().map(shard -> RunSlice.once(shard.run.tape(), null)).toList());
    while (all.next()) {
      merged.add(all.record());
    }
    int level = group.get(0).level + 1;
    group.forEach(shard -> shard.run.close());
    group.clear();
    shards.add(new Shard(merged.finish(), level));
  }
}
