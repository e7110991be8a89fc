package dev.shardsort.job;

import dev.shardsort.Mode;
import dev.shardsort.algorithm.BaselineSorting;
import dev.shardsort.algorithm.Sample;
import dev.shardsort.algorithm.Splitters;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.job.plan.BucketLayout;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.job.plan.SamplePlan;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.job.report.Phase;
import dev.shardsort.output.BucketOutput;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** SqDet and SqRan: the five steps, one after another, on the calling thread. */
public final class SequentialDriver implements StepDriver {
  private static final String WORKER = JobStatistics.MAIN_THREAD;

  @Override
  public Mode drive(OpenedJob job) {
    JobPlan plan = job.plan(job.budget(), 1);
    ShardProcessor processor = new ShardProcessor(job.spec(), job.budget(), job.store());
    Cancellation cancellation = job.cancellation();
    JobStatistics statistics = job.statistics();
    statistics.workerJoined(WORKER, ProcessHandle.current().pid(), 1);

    statistics.enter(Phase.SORT);
    long[] boundaries = plan.boundaries();
    long[] sizes = new long[plan.shards()];
    for (int k = 0; k < sizes.length; k++) {
      long since = statistics.nowMillis();
      BaselineSorting.Sorted shard =
          processor.sort(k, job.input(), boundaries[k], boundaries[k + 1], cancellation);
      sizes[k] = shard.records();
      statistics.shardSorted(WORKER, k, shard.readStatistics());
      statistics.taskFinished(WORKER, Phase.SORT, since);
    }
    int[] filled = IntStream.range(0, sizes.length).filter(k -> sizes[k] > 0).toArray();

    statistics.enter(Phase.SAMPLE);
    long sampledSince = statistics.nowMillis();
    SamplePlan sampling = SamplePlan.of(plan, sizes, job.budget());
    Sample sample = sampling.sample();
    statistics.sampleChosen(sizes, sample);
    List<TaggedKey<byte[]>> keys = new ArrayList<>();
    for (int k : filled) {
      keys.addAll(processor.sample(k, sample.positions(k), sampling.keyLimitBytes()));
    }
    statistics.taskFinished(WORKER, Phase.SAMPLE, sampledSince);

    statistics.enter(Phase.SPLITTERS);
    List<TaggedKey<byte[]>> splitters = Splitters.choose(sample, keys, job.spec());
    keys.clear();

    statistics.enter(Phase.SPLIT);
    long splitSince = statistics.nowMillis();
    List<ShardCuts> cuts = new ArrayList<>();
    for (int k : filled) {
      cuts.add(processor.split(k, splitters, plan.buckets()));
    }
    BucketLayout buckets = new BucketLayout(plan.buckets(), cuts, plan.outputStart());
    statistics.shardsSplit(buckets);
    statistics.taskFinished(WORKER, Phase.SPLIT, splitSince);

    statistics.enter(Phase.MERGE);
    BucketOutput output = job.bucketOutput();
    for (int j = 0; j < buckets.count(); j++) {
      long since = statistics.nowMillis();
      List<RunSlice> blocks = buckets.blocks(j).stream().map(processor::slice).toList();
      ByteSink sink = output.bucket(j, buckets.offset(j), cancellation);
      statistics.bucketMerged(WORKER, processor.merge(blocks, sink, cancellation));
      buckets.blocks(j).forEach(block -> statistics.blockMerged(WORKER, WORKER, block));
      statistics.taskFinished(WORKER, Phase.MERGE, since);
    }
    return Mode.SEQUENTIAL;
  }
}
