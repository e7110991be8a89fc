package dev.shardsort.coordinator.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortException;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.algorithm.TaskTotals;
import dev.shardsort.input.flat.RangeSplit;
import dev.shardsort.job.plan.BucketPlan;
import dev.shardsort.job.plan.JobDescription;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.RemoteWriters;
import dev.shardsort.output.single.SingleOutput;
import dev.shardsort.record.Amount;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.key.Findings;
import dev.shardsort.reduce.DoubtfulDuplicates;
import dev.shardsort.worker.AttemptReport;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.TaskResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One job of a {@link Simulation}: its driver, and its tasks on the workers. Every shard holds the
 * same few records, and no bytes are sorted: what is checked is the bookkeeping.
 */
final class SimulatedJob {
  static final JobDescription PLAIN = JobDescription.of(SortOptions.DEFAULTS, Findings.NONE, 0);
  private static final int RECORDS_PER_SHARD = 3;
  private static final RemoteWriters WRITERS = (bucket, owner, resources, cancellation) -> null;

  final JobStatistics statistics = new JobStatistics();
  private final Simulation world;
  private final Random random;
  private final int buckets;
  private final List<String> holders = new ArrayList<>();
  private final JobFolders folders;
  private final JobState state;
  private final int badShard;
  private final int longShard;
  private final boolean isCancelled;
  private final int takingTime;
  private final Map<String, Set<Integer>> shardsByWorker = new HashMap<>();
  private final Set<String> excluded = new HashSet<>();
  private final Set<Long> begun = new HashSet<>();
  private final Map<Long, TaskResult> results = new HashMap<>();
  private final Map<Long, Integer> mergedBuckets = new HashMap<>();
  private final BitSet assigned = new BitSet();
  private final BitSet accepted = new BitSet();
  private final Set<Long> abandoned = new HashSet<>();
  private int taken;
  private boolean taking;
  private String outcome;

  SimulatedJob(Simulation world, int workers, boolean mayFail) {
    this.world = world;
    random = world.random;
    int shards = 1 + random.nextInt(Math.max(24, 2 * workers));
    buckets = 1 + random.nextInt(Math.min(shards, 40));
    boolean usesFolders = random.nextInt(3) == 0;
    folders =
        usesFolders
            ? new JobFolders(Set.copyOf(world.folders), random.nextBoolean())
            : JobFolders.NONE;
    for (int k = 0; k < shards; k++) {
      holders.add(
          usesFolders
              ? world.folders.get(random.nextInt(world.folders.size()))
              : k == shards - 1 ? "worker-" + random.nextInt(workers) : null);
    }
    badShard = mayFail && random.nextInt(4) == 0 ? random.nextInt(shards) : -1;
    isCancelled = mayFail && random.nextInt(4) == 0;
    longShard = random.nextInt(2 * shards);
    takingTime = random.nextBoolean() ? 1 : 2 * Simulation.TICK;
    state = newState(folders, new RecoveryPolicy(true, 30), statistics);
  }

  static JobState newState(JobFolders folders, RecoveryPolicy recovery, JobStatistics statistics) {
    return new JobState(
        new TaskScheduler(
            PLAIN, MemoryBudget.of(0, 1), new JobWorkers(PLAIN.options(), folders), statistics),
        recovery,
        statistics);
  }

  /** Some shards come before the rest are known, as those of an upload do. */
  void start() {
    int early = random.nextInt(holders.size());
    extend(scheduler -> addShards(scheduler, 0, early));
    world.after(
        random.nextInt(Simulation.TICK),
        () ->
            extend(
                scheduler -> {
                  addShards(scheduler, early, holders.size());
                  scheduler.endShards();
                }));
    if (isCancelled) {
      world.after(
          random.nextInt(10 * Simulation.TICK), () -> outcome = hasEnded() ? outcome : "cancelled");
    }
  }

  boolean hasEnded() {
    return outcome != null;
  }

  String outcome() {
    return outcome;
  }

  /** A job ends well, unless it has a trouble of its own. */
  void checkOutcome() {
    assertThat(outcome).as("the end").isNotNull();
    if (outcome.equals("done")) {
      assertThat(badShard).isNegative();
      statistics.checkComplete();
      assertThat(statistics.totals().merged().records())
          .isEqualTo(holders.size() * RECORDS_PER_SHARD);
    } else if (outcome.equals("bad")) {
      assertThat(badShard).isNotNegative();
    } else if (!outcome.equals("cancelled")) {
      assertThat(folders.ids()).as(outcome).contains(world.goneFolder);
      assertThat(outcome).startsWith("worker " + world.goneFolder + " has been away");
    }
  }

  void apply(Function<JobState, List<Action>> event) {
    for (Action action : hasEnded() ? List.<Action>of() : event.apply(state)) {
      assertThat(outcome).as("an action after the end").isNull();
      if (action instanceof Action.Assign assign) {
        checkAssignment(assign);
        world.send(() -> perform(assign));
      } else if (action instanceof Action.CancelAttempt abandon) {
        abandoned.add(abandon.attempt());
      } else if (action instanceof Action.Exclude exclude) {
        excluded.add(exclude.worker());
      } else if (action instanceof Action.ShardsSorted) {
        world.after(
            random.nextInt(Simulation.TICK),
            () -> extend(scheduler -> scheduler.write(BucketPlan.of(buckets), WRITERS)));
      } else if (action instanceof Action.Accept accept) {
        accept(((Task.MergeBucket) accept.task()).bucket().number(), accept.outcome().attempt());
      } else if (action instanceof Action.Fail fail) {
        outcome = fail.cause().getMessage();
      } else {
        assertThat(accepted.cardinality()).isEqualTo(buckets);
        outcome = "done";
      }
    }
  }

  /** A shard of so many records of one byte. */
  static TaskResult sorted(int records) {
    Amount size = new Amount(records, records);
    return new TaskResult.ShardSorted(
        size, TaskTotals.ofReading(ReadStatistics.of(size), Amount.NONE));
  }

  private void extend(Consumer<TaskScheduler> addition) {
    apply(job -> job.extend(addition));
  }

  private void addShards(TaskScheduler scheduler, int from, int to) {
    holders
        .subList(from, to)
        .forEach(holder -> scheduler.addShard(new RangeSplit(0, 0, List.of(), holder)));
  }

  private void checkAssignment(Action.Assign assign) {
    Simulation.Node node = world.nodes.get(assign.worker());
    assertThat(node.givenUp || excluded.contains(assign.worker()))
        .as("a task for a lost worker")
        .isFalse();
    if (assign.task() instanceof Task.SortShard sort
        && !folders.ids().isEmpty()
        && !sort.split().holder().equals(node.info.folder())) {
      assertThat(world.nodes.values())
          .as("only a worker that cannot help has its files read by others")
          .anyMatch(
              owner ->
                  sort.split().holder().equals(owner.info.folder())
                      && (excluded.contains(owner.info.name())
                          || owner.info.memoryBytes() == Simulation.SMALL_MEMORY));
    }
    if (assign.task() instanceof Task.MergeBucket merge) {
      assertThat(!folders.keepOutput() || node.info.folder() != null)
          .as("a part with no folder")
          .isTrue();
      if (!assigned.get(merge.bucket().number())) {
        assertThat(accepted.nextClearBit(0) - taken)
            .as("buckets that wait for the output")
            .isLessThan(2);
      }
      assigned.set(merge.bucket().number());
    }
  }

  private void accept(int bucket, long attempt) {
    assertThat(mergedBuckets.get(attempt)).isEqualTo(bucket);
    assertThat(abandoned.contains(attempt)).as("an abandoned attempt counts").isFalse();
    assertThat(accepted.get(bucket)).as("a bucket is accepted twice").isFalse();
    accepted.set(bucket);
    takeNext();
  }

  /** The output takes the buckets in order, and may be slow. */
  private void takeNext() {
    if (!taking && accepted.get(taken)) {
      taking = true;
      world.after(
          takingTime,
          () -> {
            taking = false;
            taken++;
            extend(TaskScheduler::bucketTaken);
            takeNext();
          });
    }
  }

  private void perform(Action.Assign assign) {
    Simulation.Node node = world.nodes.get(assign.worker());
    Runnable answer =
        () -> {
          TaskResult result = results.get(assign.attempt());
          if (result != null && !node.dead && !excluded.contains(assign.worker())) {
            world.send(
                () ->
                    apply(
                        job -> job.attemptFinished(assign.attempt(), result, AttemptReport.NONE)));
          }
        };
    if (!begun.add(assign.attempt())) {
      answer.run();
      return;
    }
    world.after(
        world.taskTime(),
        () -> {
          results.put(assign.attempt(), result(node, assign));
          answer.run();
        });
  }

  private TaskResult result(Simulation.Node node, Action.Assign assign) {
    Set<Integer> held = shardsOf(assign.worker());
    if (node.diskFull) {
      return new TaskResult.Failed(SortException.Kind.STORAGE, "disk full");
    }
    if (assign.task() instanceof Task.SortShard sort) {
      if (sort.shard() == longShard && node.info.memoryBytes() == Simulation.SMALL_MEMORY) {
        return new TaskResult.BadRecord(0, "raise -S");
      }
      held.add(sort.shard());
      return sort.shard() == badShard
          ? new TaskResult.BadRecord(0, "bad")
          : sorted(RECORDS_PER_SHARD);
    }
    if (assign.task() instanceof Task.SampleShards sample) {
      List<TaggedKey<byte[]>> keys = new ArrayList<>();
      for (Task.SamplePositions wanted : sample.positionsByShard()) {
        assertThat(held.contains(wanted.shard())).isTrue();
        Arrays.stream(wanted.positions())
            .forEach(at -> keys.add(new TaggedKey<>(new byte[] {(byte) at}, wanted.shard(), at)));
      }
      return new TaskResult.ShardsSampled(keys);
    }
    if (assign.task() instanceof Task.SplitShards split) {
      assertThat(held.containsAll(split.shards())).isTrue();
      assertThat(split.splitters()).hasSize(buckets - 1);
      return new TaskResult.ShardsSplit(split.shards().stream().map(this::cuts).toList());
    }
    return merge(assign.attempt(), (Task.MergeBucket) assign.task());
  }

  private Set<Integer> shardsOf(String worker) {
    return shardsByWorker.computeIfAbsent(worker, same -> new HashSet<>());
  }

  private ShardCuts cuts(int shard) {
    long[] before = new long[buckets + 1];
    for (int record = 0; record < RECORDS_PER_SHARD; record++) {
      for (int j = (shard * 7 + record * 3) % buckets + 1; j < before.length; j++) {
        before[j]++;
      }
    }
    return new ShardCuts(shard, before, before, before, List.of(), List.of());
  }

  private TaskResult merge(long attempt, Task.MergeBucket task) {
    long records = 0;
    for (Task.HeldBlock held : task.blocks()) {
      if (world.nodes.get(held.holder()).dead || excluded.contains(held.holder())) {
        return new TaskResult.HolderFailed(held.holder(), "does not answer");
      }
      assertThat(shardsOf(held.holder()).contains(held.block().shard())).isTrue();
      records += held.block().length();
    }
    mergedBuckets.put(attempt, task.bucket().number());
    return new TaskResult.BucketMerged(
        new TaskTotals(
            ReadStatistics.NONE,
            Amount.NONE,
            new Amount(records, records),
            DoubtfulDuplicates.NONE),
        new SingleOutput.Written(0, new byte[0]));
  }
}
