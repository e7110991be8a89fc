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
import dev.shardsort.output.single.SingleOutput;
import dev.shardsort.record.Amount;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.key.Findings;
import dev.shardsort.reduce.DoubtfulDuplicates;
import dev.shardsort.worker.AttemptReport;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.TaskResult;
import dev.shardsort.worker.WorkerInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One job's state machine among simulated workers, on a network that loses, delays and repeats
 * messages. Everything follows from the seed. Every shard holds the same few records, and no bytes
 * are sorted: what is checked is the bookkeeping.
 */
final class Simulation {
  private static final int RECORDS_PER_SHARD = 3;
  private static final int TICK = 100;
  private static final int HEALED_AT = 30 * TICK;
  private static final int DEADLINE = 600 * TICK;

  static final JobDescription PLAIN = JobDescription.of(SortOptions.DEFAULTS, Findings.NONE, 0);

  private final Random random;
  private final int shards;
  private final int buckets;
  private final JobStatistics statistics = new JobStatistics();
  private final JobState state;
  private final double faultRate;
  private final Map<String, Node> nodes = new HashMap<>();
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingLong(Event::number));
  private final Map<Long, Integer> mergedBuckets = new HashMap<>();
  private final Set<Integer> accepted = new HashSet<>();
  private final Set<Long> abandoned = new HashSet<>();
  private long now;
  private long eventCount;
  private boolean complete;

  private record Event(long time, long number, Runnable action) {}

  private static final class Node {
    private final Set<Integer> shards = new HashSet<>();
    private final Set<Long> started = new HashSet<>();
    private final Map<Long, TaskResult> results = new HashMap<>();
    private boolean dead;
    private boolean diskFull;
    private boolean givenUp;
  }

  Simulation(long seed, int workers) {
    random = new Random(seed);
    faultRate = random.nextDouble() * 0.4;
    shards = 1 + random.nextInt(Math.max(24, 2 * workers));
    buckets = 1 + random.nextInt(Math.min(shards, 40));
    TaskScheduler scheduler = new TaskScheduler(PLAIN, MemoryBudget.of(0, 1), statistics);
    state = new JobState(scheduler, new RecoveryPolicy(true, 30), statistics);
    // Some shards come before the rest are known, as those of an upload do.
    int early = random.nextInt(shards);
    IntStream.range(0, early)
        .forEach(k -> scheduler.addShard(new RangeSplit(0, 0, List.of(), null)));
    String holder = "worker-" + random.nextInt(workers);
    after(
        random.nextInt(TICK),
        () ->
            carryOut(
                state.extend(
                    any -> {
                      IntStream.range(early, shards)
                          .forEach(
                              k ->
                                  scheduler.addShard(
                                      new RangeSplit(
                                          0, 0, List.of(), k == shards - 1 ? holder : null)));
                      scheduler.endShards();
                    })));
    for (int i = 0; i < workers; i++) {
      String name = "worker-" + i;
      // The first is there from the start and is never harmed, so the job can always finish.
      after(i == 0 ? 0 : random.nextInt(4 * TICK), () -> join(name));
      if (i > 0 && random.nextDouble() < faultRate * 2) {
        after(
            4 * TICK + random.nextInt(random.nextBoolean() ? 4 * TICK : HEALED_AT),
            () -> harm(name));
      }
    }
    after(TICK, this::tick);
  }

  /** Safety is checked at every order; progress, once the network has healed, here. */
  JobStatistics run() {
    while (!events.isEmpty() && now < DEADLINE) {
      Event event = events.poll();
      now = event.time;
      event.action.run();
    }
    assertThat(complete).as("complete").isTrue();
    statistics.checkComplete();
    assertThat(statistics.totals().merged().records()).isEqualTo(shards * RECORDS_PER_SHARD);
    return statistics;
  }

  private void join(String name) {
    nodes.put(name, new Node());
    carryOut(state.workerJoined(new WorkerInfo(name, 1, 1 + random.nextInt(3), 1L << 30, 2)));
  }

  /** A frozen worker is given up while it lives, and goes on answering. */
  private void harm(String name) {
    Node node = nodes.get(name);
    int harm = random.nextInt(3);
    node.dead = harm == 0;
    node.diskFull = harm == 1;
    if (!node.diskFull) {
      after(
          random.nextInt(10 * TICK),
          () -> {
            node.givenUp = true;
            carryOut(state.workerLost(name, "it is silent"));
          });
    }
  }

  private void tick() {
    carryOut(state.tick());
    if (!complete) {
      after(TICK, this::tick);
    }
  }

  private void carryOut(List<Action> actions) {
    for (Action action : actions) {
      assertThat(complete).as("an order after the end").isFalse();
      if (action instanceof Action.Assign assign) {
        assertThat(nodes.get(assign.worker()).givenUp).as("a task for a lost worker").isFalse();
        send(() -> perform(assign));
      } else if (action instanceof Action.CancelAttempt abandon) {
        abandoned.add(abandon.attempt());
      } else if (action instanceof Action.Exclude exclude) {
        nodes.get(exclude.worker()).givenUp = true;
        nodes.get(exclude.worker()).dead = true;
      } else if (action instanceof Action.ShardsSorted) {
        after(
            random.nextInt(TICK),
            () ->
                carryOut(
                    state.extend(
                        scheduler -> scheduler.write(BucketPlan.of(buckets), List.of(), null))));
      } else if (action instanceof Action.Accept accept) {
        int bucket = ((Task.MergeBucket) accept.task()).bucket().number();
        assertThat(mergedBuckets.get(accept.outcome().attempt())).isEqualTo(bucket);
        assertThat(abandoned.contains(accept.outcome().attempt()))
            .as("an abandoned attempt counts")
            .isFalse();
        assertThat(accepted.add(bucket)).as("a bucket is accepted once").isTrue();
      } else {
        assertThat(action).isEqualTo(new Action.Complete());
        assertThat(accepted).hasSize(buckets);
        complete = true;
      }
    }
  }

  private void perform(Action.Assign assign) {
    Node node = nodes.get(assign.worker());
    Runnable answer =
        () -> {
          TaskResult result = node.results.get(assign.attempt());
          if (result != null && !node.dead) {
            send(
                () ->
                    carryOut(state.attemptFinished(assign.attempt(), result, AttemptReport.NONE)));
          }
        };
    if (!node.started.add(assign.attempt())) {
      answer.run();
      return;
    }
    after(
        random.nextInt(TICK),
        () -> {
          node.results.put(assign.attempt(), result(node, assign));
          answer.run();
        });
  }

  private TaskResult result(Node node, Action.Assign assign) {
    if (node.diskFull) {
      return new TaskResult.Failed(SortException.Kind.STORAGE, "disk full");
    }
    if (assign.task() instanceof Task.SortShard sort) {
      node.shards.add(sort.shard());
      return sorted(RECORDS_PER_SHARD);
    }
    if (assign.task() instanceof Task.SampleShards sample) {
      List<TaggedKey<byte[]>> keys = new ArrayList<>();
      for (Task.SamplePositions positionsByShard : sample.positionsByShard()) {
        assertThat(node.shards.contains(positionsByShard.shard())).isTrue();
        Arrays.stream(positionsByShard.positions())
            .forEach(
                at ->
                    keys.add(
                        new TaggedKey<>(new byte[] {(byte) at}, positionsByShard.shard(), at)));
      }
      return new TaskResult.ShardsSampled(keys);
    }
    if (assign.task() instanceof Task.SplitShards split) {
      assertThat(node.shards.containsAll(split.shards())).isTrue();
      assertThat(split.splitters()).hasSize(buckets - 1);
      return new TaskResult.ShardsSplit(split.shards().stream().map(this::cuts).toList());
    }
    return merge(assign.attempt(), (Task.MergeBucket) assign.task());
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
      Node holder = nodes.get(held.holder());
      if (holder.dead) {
        return new TaskResult.HolderFailed(held.holder(), "does not answer");
      }
      assertThat(holder.shards.contains(held.block().shard())).isTrue();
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

  /** A shard of so many records of one byte. */
  static TaskResult sorted(int records) {
    Amount size = new Amount(records, records);
    return new TaskResult.ShardSorted(
        size, TaskTotals.ofReading(ReadStatistics.of(size), Amount.NONE));
  }

  private void send(Runnable delivery) {
    double faults = now < HEALED_AT ? faultRate : 0;
    if (random.nextDouble() >= faults) {
      after(random.nextDouble() < faults ? random.nextInt(20 * TICK) : 1, delivery);
    }
    if (random.nextDouble() < faults) {
      after(random.nextInt(20 * TICK), delivery);
    }
  }

  private void after(long delay, Runnable action) {
    events.add(new Event(now + delay, eventCount++, action));
  }
}
