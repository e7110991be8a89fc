package dev.shardsort.coordinator;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortOptions;
import dev.shardsort.job.Block;
import dev.shardsort.job.Buckets;
import dev.shardsort.job.Cuts;
import dev.shardsort.job.Phase;
import dev.shardsort.job.Plan;
import dev.shardsort.job.SamplePlan;
import dev.shardsort.job.Tally;
import dev.shardsort.step.Recipe;
import dev.shardsort.step.Tagged;
import dev.shardsort.storage.Budget;
import dev.shardsort.worker.Result;
import dev.shardsort.worker.Task;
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
final class Progress {
  private final Plan plan;
  private final Recipe recipe;
  private final Budget budget;
  private final Tally tally;

  private final long[] sizes;
  private final @Nullable String[] holders;
  private final Stage sorting;
  private final Stage sampling;
  private final Stage splitting;
  private final Stage merging;

  private final List<Tagged<byte[]>> keys = new ArrayList<>();
  private final NavigableMap<Integer, Cuts> cuts = new TreeMap<>();
  private @Nullable SamplePlan sample;
  private @Nullable List<Tagged<byte[]>> splitters;
  private @Nullable Buckets buckets;

  /** The shards or buckets that a step has yet to finish, and those of them that nobody has. */
  private static final class Stage {
    private final BitSet unfinished = new BitSet();
    private final BitSet waiting = new BitSet();

    void open(int item) {
      unfinished.set(item);
      waiting.set(item);
    }
  }

  Progress(Plan plan, Recipe recipe, Budget budget, Tally tally) {
    this.plan = plan;
    this.recipe = recipe;
    this.budget = budget;
    this.tally = tally;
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
    tally.enter(Phase.SORT);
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
      return new Task.SortShard(shard, plan.borders()[shard], plan.borders()[shard + 1]);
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
  void giveBack(Task task) {
    if (task instanceof Task.SortShard sort) {
      sorting.open(sort.shard());
    } else if (task instanceof Task.SampleShards picked) {
      picked.picks().forEach(picks -> sampling.open(picks.shard()));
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
        tally.taskRetried();
      }
    }
  }

  /** Records a task's success, and moves to the next step when it was the last of its own. */
  void finished(String worker, Task task, Result result) {
    if (task instanceof Task.SortShard sort && result instanceof Result.ShardSorted sorted) {
      sorting.unfinished.clear(sort.shard());
      holders[sort.shard()] = worker;
      sizes[sort.shard()] = sorted.records();
      tally.shardSorted(worker, sort.shard(), sorted.notes());
    } else if (task instanceof Task.SampleShards picked
        && result instanceof Result.ShardsSampled sampled) {
      picked.picks().forEach(picks -> sampling.unfinished.clear(picks.shard()));
      keys.addAll(sampled.keys());
    } else if (result instanceof Result.ShardsSplit split) {
      for (Cuts ofShard : split.cuts()) {
        splitting.unfinished.clear(ofShard.shard());
        cuts.put(ofShard.shard(), ofShard);
      }
    } else if (task instanceof Task.MergeBucket merge
        && result instanceof Result.BucketMerged merged) {
      merging.unfinished.clear(merge.bucket());
      tally.bucketMerged(worker, merged.totals());
      merge.blocks().forEach(held -> tally.blockMerged(held.holder(), worker, held.block()));
    } else {
      throw new IllegalStateException("a result does not fit its task");
    }
    advance();
  }

  private void advance() {
    if (sample == null && sorting.unfinished.isEmpty()) {
      tally.enter(Phase.SAMPLE);
      for (int shard = 0; shard < sizes.length; shard++) {
        if (sizes[shard] > 0) {
          sampling.open(shard);
          splitting.open(shard);
        }
      }
      sample = SamplePlan.of(plan, sizes, budget);
      tally.sampleChosen(sizes, sample.sample());
    }
    if (sample != null && splitters == null && sampling.unfinished.isEmpty()) {
      tally.enter(Phase.SPLITTERS);
      splitters = recipe.splitters(sample.sample(), keys);
      keys.clear();
      tally.enter(Phase.SPLIT);
    }
    if (splitters != null && buckets == null && splitting.unfinished.isEmpty()) {
      buckets = new Buckets(plan.buckets(), List.copyOf(cuts.values()), plan.outputStart());
      tally.shardsSplit(buckets);
      tally.enter(Phase.MERGE);
    }
  }

  private @Nullable Task takeSample(SamplePlan chosen, String worker) {
    List<Task.Picks> picks = new ArrayList<>();
    for (int shard : takeHeld(sampling, worker)) {
      picks.add(new Task.Picks(shard, chosen.sample().positions(shard)));
    }
    return picks.isEmpty() ? null : new Task.SampleShards(picks, chosen.keyLimitBytes());
  }

  /** Buckets go out in order, which output to a pipe relies on. */
  private @Nullable Task takeMerge(Buckets all) {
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
