package dev.shardsort.coordinator.scheduling;

import static java.util.Objects.requireNonNull;

import dev.shardsort.algorithm.Splitters;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.job.plan.Block;
import dev.shardsort.job.plan.BucketLayout;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.job.plan.SamplePlan;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.job.report.Phase;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.TaskResult;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How far a job has come through the five steps, and which tasks come next. It decides what is to
 * be done; {@link JobState} keeps track of who is doing it.
 *
 * <p>Sorting a shard again gives the same run, so when a worker is lost only its shards are redone:
 * their sizes, samples and cuts all stay valid.
 */
final class TaskScheduler {
  private final JobPlan plan;
  private final SortSpec spec;
  private final MemoryBudget budget;
  private final JobStatistics statistics;

  private final long[] sizes;
  private final @Nullable String[] holders;
  private final Stage sorting;
  private final Stage sampling;
  private final Stage splitting;
  private final Stage merging;

  private final List<TaggedKey<byte[]>> keys = new ArrayList<>();
  private final NavigableMap<Integer, ShardCuts> cuts = new TreeMap<>();
  private @Nullable SamplePlan sample;
  private @Nullable List<TaggedKey<byte[]>> splitters;
  private @Nullable BucketLayout buckets;

  /** The shards or buckets that a step has yet to finish, and those of them that nobody has. */
  private static final class Stage {
    private final BitSet unfinished = new BitSet();
    private final BitSet waiting = new BitSet();

    void open(int item) {
      unfinished.set(item);
      waiting.set(item);
    }
  }

  TaskScheduler(JobPlan plan, SortSpec spec, MemoryBudget budget, JobStatistics statistics) {
    this.plan = plan;
    this.spec = spec;
    this.budget = budget;
    this.statistics = statistics;
    sizes = new long[plan.shards()];
    holders = new String[plan.shards()];
    sorting = new Stage();
    sampling = new Stage();
    splitting = new Stage();
    merging = new Stage();
    for (int shard = 0; shard < plan.shards(); shard++) {
      sorting.open(shard);
    }
    for (int bucket = 0; bucket < plan.buckets(); bucket++) {
      merging.open(bucket);
    }
    statistics.enter(Phase.SORT);
  }

  SortOptions options() {
    return plan.options();
  }

  boolean isComplete() {
    return merging.unfinished.isEmpty();
  }

  /** Hands out the next task that this worker can do now, if there is one. */
  @Nullable Task take(String worker) {
    int shard = sorting.waiting.nextSetBit(0);
    if (shard >= 0) {
      sorting.waiting.clear(shard);
      return new Task.SortShard(shard, plan.boundaries()[shard], plan.boundaries()[shard + 1]);
    }
    if (buckets != null) {
      return sorting.unfinished.isEmpty() ? takeMerge(buckets) : null;
    }
    if (splitters != null) {
      List<Integer> shards = takeHeld(splitting, worker);
      return shards.isEmpty() ? null : new Task.SplitShards(shards, splitters, plan.buckets());
    }
    return sample != null ? takeSample(sample, worker) : null;
  }

  /** Takes back a task that will not be finished. */
  void release(Task task) {
    if (task instanceof Task.SortShard sort) {
      sorting.open(sort.shard());
    } else if (task instanceof Task.SampleShards picked) {
      picked.positionsByShard().forEach(each -> sampling.open(each.shard()));
    } else if (task instanceof Task.SplitShards split) {
      split.shards().forEach(splitting::open);
    } else if (task instanceof Task.MergeBucket merge) {
      merging.open(merge.bucket());
    }
  }

  /** The worker's shards must be sorted again. */
  void shardsLost(String worker) {
    for (int shard = 0; shard < holders.length; shard++) {
      if (worker.equals(holders[shard]) && sizes[shard] > 0) {
        holders[shard] = null;
        sorting.open(shard);
        statistics.taskRetried();
      }
    }
  }

  /** Records a task's success, and moves to the next step when it was the last of its own. */
  void finished(String worker, Task task, TaskResult result) {
    if (task instanceof Task.SortShard sort && result instanceof TaskResult.ShardSorted sorted) {
      sorting.unfinished.clear(sort.shard());
      holders[sort.shard()] = worker;
      sizes[sort.shard()] = sorted.records();
      statistics.shardSorted(worker, sort.shard(), sorted.readStatistics());
    } else if (task instanceof Task.SampleShards picked
        && result instanceof TaskResult.ShardsSampled sampled) {
      picked.positionsByShard().forEach(each -> sampling.unfinished.clear(each.shard()));
      keys.addAll(sampled.keys());
    } else if (result instanceof TaskResult.ShardsSplit split) {
      for (ShardCuts ofShard : split.cuts()) {
        splitting.unfinished.clear(ofShard.shard());
        cuts.put(ofShard.shard(), ofShard);
      }
    } else if (task instanceof Task.MergeBucket merge
        && result instanceof TaskResult.BucketMerged merged) {
      merging.unfinished.clear(merge.bucket());
      statistics.bucketMerged(worker, merge.bucket(), merged.totals());
      merge.blocks().forEach(held -> statistics.blockMerged(held.holder(), worker, held.block()));
    } else {
      throw new IllegalStateException("a result does not fit its task");
    }
    advance();
  }

  private void advance() {
    if (sample == null && sorting.unfinished.isEmpty()) {
      statistics.enter(Phase.SAMPLE);
      for (int shard = 0; shard < sizes.length; shard++) {
        if (sizes[shard] > 0) {
          sampling.open(shard);
          splitting.open(shard);
        }
      }
      sample = SamplePlan.of(plan, sizes, budget);
      statistics.sampleChosen(sizes, sample.sample());
    }
    if (sample != null && splitters == null && sampling.unfinished.isEmpty()) {
      statistics.enter(Phase.SPLITTERS);
      splitters = Splitters.choose(sample.sample(), keys, spec);
      keys.clear();
      statistics.enter(Phase.SPLIT);
    }
    if (splitters != null && buckets == null && splitting.unfinished.isEmpty()) {
      buckets = new BucketLayout(plan.buckets(), List.copyOf(cuts.values()), plan.outputStart());
      statistics.shardsSplit(buckets);
      statistics.enter(Phase.MERGE);
    }
  }

  private @Nullable Task takeSample(SamplePlan chosen, String worker) {
    List<Task.SamplePositions> positionsByShard = new ArrayList<>();
    for (int shard : takeHeld(sampling, worker)) {
      positionsByShard.add(new Task.SamplePositions(shard, chosen.sample().positions(shard)));
    }
    return positionsByShard.isEmpty()
        ? null
        : new Task.SampleShards(positionsByShard, chosen.keyLimitBytes());
  }

  /** Buckets go out in order, which output to a pipe relies on. */
  private @Nullable Task takeMerge(BucketLayout all) {
    int bucket = merging.waiting.nextSetBit(0);
    if (bucket < 0) {
      return null;
    }
    merging.waiting.clear(bucket);
    List<Task.HeldBlock> blocks = new ArrayList<>();
    for (Block block : all.blocks(bucket)) {
      blocks.add(new Task.HeldBlock(block, requireNonNull(holders[block.shard()])));
    }
    return new Task.MergeBucket(bucket, all.offset(bucket), blocks);
  }

  private List<Integer> takeHeld(Stage stage, String worker) {
    List<Integer> shards = new ArrayList<>();
    for (int k = stage.waiting.nextSetBit(0); k >= 0; k = stage.waiting.nextSetBit(k + 1)) {
      if (worker.equals(holders[k])) {
        stage.waiting.clear(k);
        shards.add(k);
      }
    }
    return shards;
  }
}
