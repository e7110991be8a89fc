package dev.shardsort.coordinator.scheduling;

import dev.shardsort.split.InputSplit;
import dev.shardsort.worker.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Step 1 of a job: its shards so far, which of them are sorted, and who holds them. */
final class Shards {
  private final List<Shard> all = new ArrayList<>();
  private final Stage sorting = new Stage();

  private static final class Shard {
    private final Task.SortShard task;

    private @Nullable String holder;
    private long records;

    Shard(Task.SortShard task) {
      this.task = task;
    }
  }

  void add(InputSplit split) {
    sorting.open(all.size());
    all.add(new Shard(new Task.SortShard(all.size(), split)));
  }

  /**
   * The first shard that no other worker is nearer to, or else the last that is in no worker's
   * folder.
   */
  Task.@Nullable SortShard take(String worker, JobWorkers workers) {
    int spare = -1;
    for (int shard = sorting.nextWaiting(0); shard >= 0; shard = sorting.nextWaiting(shard + 1)) {
      String nearest = all.get(shard).task.split().holder();
      if (workers.isNearest(worker, nearest)) {
        return all.get(sorting.take(shard)).task;
      }
      spare = workers.isFolder(nearest) ? spare : shard;
    }
    return spare < 0 ? null : all.get(sorting.take(spare)).task;
  }

  void release(int shard) {
    sorting.open(shard);
  }

  void sorted(int shard, String worker, long records) {
    sorting.finish(shard);
    all.get(shard).holder = worker;
    all.get(shard).records = records;
  }

  /** Returns how many must be sorted again. */
  int lost(String worker) {
    int again = 0;
    for (Shard shard : all) {

      if (worker.equals(shard.holder) && shard.records > 0) {
        shard.holder = null;
        sorting.open(shard.task.shard());
        again++;
      }
    }
    return again;
  }

  /** Gives up a shard and all after it. */
  void stopAt(int first) {
    IntStream.range(first, all.size()).forEach(sorting::finish);
  }

  boolean isRedone(int shard) {
    return sorting.isRedone(shard);
  }

  boolean areSorted() {
    return sorting.isFinished();
  }

  @Nullable String holder(int shard) {
    return all.get(shard).holder;
  }

  /** The records in each. */
  long[] sizes() {
    return all.stream().mapToLong(shard -> shard.records).toArray();
  }
}
