package dev.shardsort.job;

import dev.shardsort.Mode;
import dev.shardsort.algorithm.BaselineSorting;
import dev.shardsort.algorithm.Sample;
import dev.shardsort.algorithm.Splitters;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.job.plan.Block;
import dev.shardsort.job.plan.BucketLayout;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.job.plan.SamplePlan;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.job.report.Phase;
import dev.shardsort.output.BucketOutput;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The five steps, one after another. On the calling thread they are SqDet and SqRan; with more
 * threads, which share the tasks of each step, they are McDet and McRan.
 */
public final class ThreadDriver implements StepDriver {
  public static final ThreadDriver SEQUENTIAL =
      new ThreadDriver(ParallelLoop.SEQUENTIAL, Mode.SEQUENTIAL);

  private final ParallelLoop threads;
  private final Mode mode;

  private ThreadDriver(ParallelLoop threads, Mode mode) {
    this.threads = threads;
    this.mode = mode;
  }

  /** A driver that uses as many of a loop's threads as a job's budget has memory for. */
  public static ThreadDriver on(ParallelLoop threads) {
    return new ThreadDriver(threads, Mode.THREADS);
  }

  @Override
  public ParallelLoop localThreads() {
    return threads;
  }

  @Override
  public Mode drive(OpenedJob job) {
    ParallelLoop loop = threads.limitedTo(job.budget().threads());
    JobPlan plan = job.plan(job.budget(), loop.threads());
    ShardProcessor processor = job.processor();
    Tasks tasks = new Tasks(loop, job.statistics(), job.cancellation().child());
    JobStatistics statistics = job.statistics();

    long[] boundaries = plan.boundaries();
    ByteSource input = job.input().forShards(boundaries);
    long[] sizes = new long[plan.shards()];
    tasks.runEach(
        Phase.SORT,
        sizes.length,
        (k, worker) -> {
          BaselineSorting.Sorted shard =
              processor.sort(k, input, boundaries[k], boundaries[k + 1], job.cancellation());
          sizes[k] = shard.records();
          statistics.shardSorted(worker, k, shard.readStatistics());
        });
    int[] filled = IntStream.range(0, sizes.length).filter(k -> sizes[k] > 0).toArray();

    statistics.enter(Phase.SAMPLE);
    SamplePlan sampling = SamplePlan.of(plan, sizes, job.budget());
    Sample sample = sampling.sample();
    statistics.sampleChosen(sizes, sample);
    List<TaggedKey<byte[]>> keys = new ArrayList<>();
    tasks
        .map(
            Phase.SAMPLE,
            filled,
            k -> processor.sample(k, sample.positions(k), sampling.keyLimitBytes()))
        .forEach(keys::addAll);

    statistics.enter(Phase.SPLITTERS);
    List<TaggedKey<byte[]>> splitters = Splitters.choose(sample, keys, job.spec());
    keys.clear();

    List<ShardCuts> cuts =
        tasks.map(Phase.SPLIT, filled, k -> processor.split(k, splitters, plan.buckets()));
    BucketLayout buckets = new BucketLayout(plan.buckets(), cuts, plan.outputStart());
    statistics.shardsSplit(buckets);

    BucketOutput output = job.bucketOutput();
    tasks.runEach(
        Phase.MERGE,
        buckets.count(),
        (j, worker) -> {
          List<Block> blocks = buckets.blocks(j);
          ByteSink sink = output.bucket(j, buckets.offset(j), tasks.cancellation());
          statistics.bucketMerged(
              worker,
              j,
              processor.merge(
                  blocks.stream().map(processor::slice).toList(),
                  buckets.recordsBefore(j),
                  sink,
                  tasks.cancellation()));
          blocks.forEach(block -> statistics.blockMerged(worker, worker, block));
        });
    return mode;
  }
}
