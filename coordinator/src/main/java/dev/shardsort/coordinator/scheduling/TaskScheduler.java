package dev.shardsort.coordinator.scheduling;

import static java.util.Objects.requireNonNull;

import dev.shardsort.algorithm.Splitters;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.job.plan.Block;
import dev.shardsort.job.plan.BucketLayout;
import dev.shardsort.job.plan.BucketPlan;
import dev.shardsort.job.plan.JobDescription;
import dev.shardsort.job.plan.SamplePlan;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.job.report.Phase;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.RemoteWriters;
import dev.shardsort.split.InputSplit;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.TaskResult;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How far a job has come through the five steps, and which tasks come next. It decides what is to
 * be done; {@link JobState} keeps track of who is doing it.
 *
 * <p>Shards and input tasks come while the input is still being read. Steps 2 to 5 begin when the
 * driver says so.
 *
 * <p>When a worker is lost only its shards are redone. The splitters stay valid. The cuts are found
 * again, since a worker with other memory may combine other duplicates.
 */
final class TaskScheduler {
  /** While this many buckets wait for the output to take them, no further one is begun. */
  private static final int MAX_UNTAKEN_BUCKETS = 2;

  private final JobDescription job;
  private final MemoryBudget budget;
  private final JobStatistics statistics;
  private final List<Request> requests = new ArrayList<>();
  private final IdentityHashMap<Task, @Nullable String> nearestOf = new IdentityHashMap<>();
  private final Set<Task> repeatedRequests = Collections.newSetFromMap(new IdentityHashMap<>());
  private final JobWorkers workers;
  private final Shards shards = new Shards();
  private final Stage sampling = new Stage();
  private final Stage splitting = new Stage();
  private final Stage merging = new Stage();
  private final List<TaggedKey<byte[]>> keys = new ArrayList<>();
  private final NavigableMap<Integer, ShardCuts> cuts = new TreeMap<>();
  private boolean awaitsShards;
  private @Nullable Plan plan;
  private @Nullable SamplePlan sample;
  private @Nullable List<TaggedKey<byte[]>> splitters;
  private @Nullable BucketLayout buckets;
  private TaskResult.@Nullable BadRecord badRecord;
  private int takenBuckets;
  private int badShard = Integer.MAX_VALUE;

  /** What is to be written, and how. */
  private record Plan(BucketPlan buckets, @Nullable RemoteWriters writers) {}

  /** An input task that nobody has yet, and the worker that it waits for. */
  private record Request(InputTask task, @Nullable String nearest) {}

  TaskScheduler(
      JobDescription job, MemoryBudget budget, JobWorkers workers, JobStatistics statistics) {
    this.workers = workers;
    this.job = job;
    this.budget = budget;
    this.statistics = statistics;
  }

  SortOptions options() {
    return job.options();
  }

  JobWorkers workers() {
    return workers;
  }

  /** {@code nearest} is the worker that has the task's input at hand, if one has. */
  void request(InputTask task, @Nullable String nearest) {
    requests.add(new Request(task, nearest));
    nearestOf.put(task, nearest);
  }

  /** The task's result has gone to the driver, so it will not be handed out again. */
  void answered(Task task) {
    nearestOf.remove(task);
    repeatedRequests.remove(task);
  }

  void addShard(InputSplit split) {
    shards.add(split);
  }

  void endShards() {
    awaitsShards = true;
  }

  /** True once, when the shards have ended and all are sorted. */
  boolean takeShardsSorted() {
    boolean sorted = awaitsShards && shards.areSorted();
    awaitsShards &= !sorted;
    return sorted;
  }

  /** Starts steps 2 to 5, or step 5 alone if the plan has runs. */
  void write(BucketPlan planned, @Nullable RemoteWriters writers) {
    plan = new Plan(planned, writers);
    IntStream.range(0, planned.buckets()).forEach(merging::open);
    if (planned.hasRuns()) {
      buckets = new BucketLayout(planned, List.of());
      statistics.enter(Phase.MERGE);
    }
    advance();
  }

  /** The output has taken the next bucket. */
  void bucketTaken() {
    takenBuckets++;
  }

  boolean isComplete() {
    return buckets != null && merging.isFinished();
  }

  /** An earlier shard may hold an earlier bad record, and that is the one that every mode names. */
  void refused(Task task, TaskResult.BadRecord found) {
    int shard = task instanceof Task.SortShard sort ? sort.shard() : 0;
    if (shard < badShard) {
      badShard = shard;
      badRecord = found;
    }
  }

  /** The input's first bad record, once no shard before it is left to sort. */
  Optional<TaskResult.BadRecord> firstBadRecord() {
    if (badRecord != null) {
      shards.stopAt(badShard);
    }
    return Optional.ofNullable(shards.areSorted() ? badRecord : null);
  }

  /** Hands out the next task that this worker can do now, if there is one. */
  @Nullable Task take(String worker) {
    Task task = workers.reads(worker) ? takeReading(worker) : null;
    if (task != null || plan == null) {
      return task;
    }
    if (buckets != null) {
      return shards.areSorted() && workers.merges(worker) ? takeMerge(plan, buckets) : null;
    }
    if (splitters != null) {
      List<Integer> held = takeHeld(splitting, worker);
      return held.isEmpty() ? null : new Task.SplitShards(held, splitters, plan.buckets.ranges());
    }
    return sample != null ? takeSample(sample, worker) : null;
  }

  boolean isRedone(Task task) {
    if (task instanceof Task.SortShard sort) {
      return shards.isRedone(sort.shard());
    }
    return task instanceof Task.MergeBucket merge
        ? merging.isRedone(merge.bucket().number())
        : repeatedRequests.contains(task);
  }

  /** Takes back a task that will not be finished. */
  void release(Task task) {
    if (task instanceof Task.SortShard sort) {
      shards.release(sort.shard());
    } else if (task instanceof Task.SampleShards picked) {
      picked.positionsByShard().forEach(each -> sampling.open(each.shard()));
    } else if (task instanceof Task.SplitShards split) {
      split.shards().forEach(splitting::open);
    } else if (task instanceof Task.MergeBucket merge) {
      merging.open(merge.bucket().number());
    } else {
      repeatedRequests.add(task);
      request((InputTask) task, nearestOf.get(task));
    }
  }

  /** The worker's shards must be sorted again. */
  void workerLost(String worker) {

    for (int again = shards.lost(worker); again > 0; again--) {
      statistics.taskRetried();
    }
  }

  /**
   * Records the success of a step's task, and moves to the next step when it was the last of its
   * own.
   */
  void finished(String worker, Task task, TaskResult result) {
    if (task instanceof Task.SortShard sort && result instanceof TaskResult.ShardSorted sorted) {
      shards.sorted(sort.shard(), worker, sorted.size().records());
      statistics.shardSorted(worker, sort.shard(), sorted.size(), sorted.totals());
      if (sample != null) {
        splitting.open(sort.shard());
        buckets = null;
      }
    } else if (task instanceof Task.SampleShards picked
        && result instanceof TaskResult.ShardsSampled sampled) {
      picked.positionsByShard().forEach(each -> sampling.finish(each.shard()));
      keys.addAll(sampled.keys());
    } else if (result instanceof TaskResult.ShardsSplit split) {
      for (ShardCuts ofShard : split.cuts()) {
        splitting.finish(ofShard.shard());
        cuts.put(ofShard.shard(), ofShard);
      }
    } else if (task instanceof Task.MergeBucket merge
        && result instanceof TaskResult.BucketMerged merged) {
      merging.finish(merge.bucket().number());
      statistics.bucketMerged(worker, merge.bucket().number(), merged.totals());
      merge.blocks().forEach(held -> statistics.blockMerged(held.holder(), worker, held.block()));
    } else {
      throw new IllegalStateException("a result does not fit its task");
    }
    advance();
  }

  private void advance() {
    if (plan == null || plan.buckets.hasRuns() || badRecord != null) {
      return;
    }
    if (sample == null && shards.areSorted()) {
      beginSampling(plan);
    }
    if (sample != null && splitters == null && sampling.isFinished()) {
      statistics.enter(Phase.SPLITTERS);
      splitters =
          Splitters.choose(sample.sample(), keys, job.spec().ordering(), job.reducer().scope());
      keys.clear();
      statistics.enter(Phase.SPLIT);
    }
    if (splitters != null && buckets == null && splitting.isFinished()) {
      buckets = new BucketLayout(plan.buckets(), List.copyOf(cuts.values()));
      statistics.enter(Phase.MERGE);
    }
  }

  private void beginSampling(Plan whole) {
    statistics.enter(Phase.SAMPLE);
    long[] sizes = shards.sizes();
    for (int shard = 0; shard < sizes.length; shard++) {
      if (sizes[shard] > 0) {
        sampling.open(shard);
        splitting.open(shard);
      }
    }
    sample = SamplePlan.of(job.tuning(), sizes, whole.buckets.ranges(), budget);
    statistics.sampleChosen(sample.sample());
  }

  /** Input tasks go before shards, since the driver waits for them. */
  private @Nullable Task takeReading(String worker) {
    for (int i = 0; i < requests.size(); i++) {
      String nearest = requests.get(i).nearest;
      if (workers.isNearest(worker, nearest)) {
        return requests.remove(i).task;
      }
    }
    return shards.take(worker, workers);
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

  /** Buckets go out in order, since one may have to wait for those before it. */
  private @Nullable Task takeMerge(Plan whole, BucketLayout all) {
    int bucket = merging.nextWaiting(0);
    // In one process a bucket waits for the output itself.
    if (bucket < 0
        || (whole.writers != null
            && merging.firstUnfinished() - takenBuckets >= MAX_UNTAKEN_BUCKETS)) {
      return null;
    }
    List<Task.HeldBlock> blocks = new ArrayList<>();
    for (Block block : all.blocks(merging.take(bucket))) {
      blocks.add(new Task.HeldBlock(block, requireNonNull(shards.holder(block.shard()))));
    }
    return new Task.MergeBucket(
        all.bucket(bucket), blocks, whole.buckets.runsOf(bucket), whole.writers);
  }

  private List<Integer> takeHeld(Stage stage, String worker) {
    List<Integer> held =
        stage.waiting().filter(shard -> worker.equals(shards.holder(shard))).boxed().toList();
    held.forEach(stage::take);
    return held;
  }
}
