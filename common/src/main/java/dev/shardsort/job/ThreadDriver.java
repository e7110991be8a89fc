package dev.shardsort.job;

import dev.shardsort.Mode;
import dev.shardsort.algorithm.BaselineSorting;
import dev.shardsort.algorithm.Sample;
import dev.shardsort.algorithm.Splitters;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.algorithm.TaskTotals;
import dev.shardsort.job.plan.Block;
import dev.shardsort.job.plan.BucketLayout;
import dev.shardsort.job.plan.BucketPlan;
import dev.shardsort.job.plan.Capacity;
import dev.shardsort.job.plan.JobDescription;
import dev.shardsort.job.plan.SamplePlan;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.job.report.Phase;
import dev.shardsort.output.Fragment;
import dev.shardsort.output.RecordWriter;
import dev.shardsort.split.InputSplit;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The five steps, one after another. On the calling thread they are SqDet and SqRan; with more
 * threads, which share the tasks of each step, they are McDet and McRan.
 */
public final class ThreadDriver implements Steps {
  public static final StepDriver SEQUENTIAL =
      job -> new ThreadDriver(job, new ShardQueue(job), Mode.SEQUENTIAL);

  /** Uses as many threads as a job's budget has memory for. */
  public static final StepDriver THREADS =
      job -> new ThreadDriver(job, new ShardQueue(job), Mode.THREADS);

  private final Job job;
  private final ShardQueue queue;
  private final Mode mode;
  private final ParallelLoop threads;
  private final ShardProcessor processor;
  private final JobStatistics statistics;
  private final Map<Integer, Fragment> waiting = new HashMap<>();
  private int accepted;
  private long[] sizes = new long[0];
  private String[] sorters = new String[0];

  public ThreadDriver(Job job, ShardQueue queue, Mode mode) {
    this.job = job;
    this.queue = queue;
    this.mode = mode;
    this.threads = mode == Mode.SEQUENTIAL ? ParallelLoop.SEQUENTIAL : job.resources().cores();
    this.processor = job.processor();
    this.statistics = job.statistics();
  }

  @Override
  public Capacity capacity() {
    return new Capacity(job.resources().budget(), threads.threads(), threads.threads() > 1);
  }

  @Override
  public void sortShard(InputSplit split) {
    queue.add(split, threads.threads());
  }

  @Override
  public void awaitShards() {
    Tasks.register(threads, statistics);
    List<ShardQueue.Sorting> done = queue.finish();
    sizes = new long[done.size()];
    sorters = new String[done.size()];
    for (int k = 0; k < sizes.length; k++) {
      String worker = Tasks.name(done.get(k).thread());
      BaselineSorting.Sorted shard = processor.sorted(k);
      sizes[k] = shard.size().records();
      sorters[k] = worker;
      statistics.taskFinished(done.get(k).span(worker));
      statistics.shardSorted(worker, k, shard.size(), shard.totals());
    }
  }

  @Override
  public void write(BucketPlan plan) {
    Tasks.register(threads, statistics);
    Tasks tasks = new Tasks(threads, statistics, job.cancellation().child());
    BucketLayout buckets =
        new BucketLayout(plan, plan.hasRuns() ? List.of() : cut(tasks, plan.ranges()));

    tasks.runEach(
        Phase.MERGE,
        plan.buckets(),
        (worker, j) -> {
          try (RecordWriter writer = job.output().writer(buckets.bucket(j), tasks.cancellation())) {
            List<Block> blocks = buckets.blocks(j);
            blocks.forEach(block -> statistics.blockMerged(sorters[block.shard()], worker, block));
            TaskTotals merged =
                plan.runsOf(j).isEmpty()
                    ? processor.merge(
                        blocks.stream().map(processor::slice).toList(),
                        buckets.bucket(j),
                        writer,
                        tasks.cancellation())
                    : processor.mergeRuns(plan.runsOf(j), job.input(), writer, job.cancellation());
            statistics.bucketMerged(worker, j, merged);
            accept(j, writer.finish());
          }
        });
  }

  @Override
  public Mode mode() {
    return mode;
  }

  @Override
  public void close() {
    queue.close();
  }

  /** Gives the output the fragments in their order, each as soon as it can. */
  private synchronized void accept(int bucket, Fragment fragment) {
    waiting.put(bucket, fragment);
    for (Fragment next; (next = waiting.remove(accepted)) != null; accepted++) {
      job.output().accept(next, Collections.emptyNavigableMap());
    }
  }

  /** Steps 2 to 4. */
  private List<ShardCuts> cut(Tasks tasks, int bucketCount) {
    JobDescription description = job.description();
    int[] filled = IntStream.range(0, sizes.length).filter(k -> sizes[k] > 0).toArray();

    statistics.enter(Phase.SAMPLE);
    SamplePlan plan =
        SamplePlan.of(description.tuning(), sizes, bucketCount, job.resources().budget());
    Sample sample = plan.sample();
    statistics.sampleChosen(sample);
    List<TaggedKey<byte[]>> keys = new ArrayList<>();
    tasks
        .map(
            Phase.SAMPLE,
            filled,
            k -> processor.sample(k, sample.positions(k), plan.keyLimitBytes()))
        .forEach(keys::addAll);

    statistics.enter(Phase.SPLITTERS);
    List<TaggedKey<byte[]>> splitters =
        Splitters.choose(
            sample, keys, description.spec().ordering(), description.reducer().scope());
    keys.clear();

    return tasks.map(Phase.SPLIT, filled, k -> processor.split(k, splitters, bucketCount));
  }
}
