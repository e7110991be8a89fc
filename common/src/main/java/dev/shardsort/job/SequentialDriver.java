package dev.shardsort.job;

import dev.shardsort.Mode;
import dev.shardsort.io.BucketOutput;
import dev.shardsort.run.Extent;
import dev.shardsort.step.BaselineSorting;
import dev.shardsort.step.Sample;
import dev.shardsort.step.Tagged;
import dev.shardsort.storage.ByteSink;
import dev.shardsort.storage.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** SqDet and SqRan: the five steps, one after another, on the calling thread. */
public final class SequentialDriver implements Driver {
  static final String WORKER = "main";

  @Override
  public Mode drive(SortJob job) {
    Plan plan = job.plan(job.budget(), 1);
    Workbench bench = new Workbench(job.recipe(), job.budget(), job.store());
    Cancellation cancellation = job.cancellation();
    Tally tally = job.tally();
    tally.workerJoined(WORKER, ProcessHandle.current().pid(), 1);

    tally.enter(Phase.SORT);
    long[] borders = plan.borders();
    long[] sizes = new long[plan.shards()];
    for (int k = 0; k < sizes.length; k++) {
      long since = tally.nowMillis();
      BaselineSorting.Sorted shard =
          bench.sort(k, job.input(), borders[k], borders[k + 1], cancellation);
      sizes[k] = shard.records();
      tally.shardSorted(WORKER, k, shard.notes());
      tally.worked(WORKER, Phase.SORT, since);
    }
    int[] filled = IntStream.range(0, sizes.length).filter(k -> sizes[k] > 0).toArray();

    tally.enter(Phase.SAMPLE);
    long sampledSince = tally.nowMillis();
    SamplePlan sampling = SamplePlan.of(plan, sizes, job.budget());
    Sample sample = sampling.sample();
    tally.sampleChosen(sizes, sample);
    List<Tagged<byte[]>> keys = new ArrayList<>();
    for (int k : filled) {
      keys.addAll(bench.sample(k, sample.positions(k), sampling.keyLimitBytes()));
    }
    tally.worked(WORKER, Phase.SAMPLE, sampledSince);

    tally.enter(Phase.SPLITTERS);
    List<Tagged<byte[]>> splitters = job.recipe().splitters(sample, keys);
    keys.clear();

    tally.enter(Phase.SPLIT);
    long splitSince = tally.nowMillis();
    List<Cuts> cuts = new ArrayList<>();
    for (int k : filled) {
      cuts.add(bench.split(k, splitters, plan.buckets()));
    }
    Buckets buckets = new Buckets(plan.buckets(), cuts, plan.outputStart());
    tally.shardsSplit(buckets);
    tally.worked(WORKER, Phase.SPLIT, splitSince);

    tally.enter(Phase.MERGE);
    BucketOutput output = job.bucketOutput();
    for (int j = 0; j < buckets.count(); j++) {
      long since = tally.nowMillis();
      List<Extent> blocks = buckets.blocks(j).stream().map(bench::extent).toList();
      ByteSink sink = output.bucket(j, buckets.offset(j), cancellation);
      tally.bucketMerged(WORKER, bench.merge(blocks, sink, cancellation));
      buckets.blocks(j).forEach(block -> tally.blockMerged(WORKER, WORKER, block));
      tally.worked(WORKER, Phase.MERGE, since);
    }
    return Mode.SEQUENTIAL;
  }
}
