package dev.shardsort.worker;

import dev.shardsort.SortException;
import dev.shardsort.algorithm.BaselineSorting;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.job.ShardProcessor;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.LoggerFactory;

/** Carries out tasks in a job context, on the calling thread. */
final class TaskRunner {
  private TaskRunner() {}

  /** Never throws: a failure is a result. */
  static TaskResult run(Task task, long attempt, JobContext context, Cancellation cancellation) {
    try {
      cancellation.check();
      if (task instanceof Task.SortShard sort) {
        return sort(sort, context, cancellation);
      }
      if (task instanceof Task.SampleShards sample) {
        return sample(sample, context.processor());
      }
      if (task instanceof Task.SplitShards split) {
        return split(split, context.processor());
      }
      return merge((Task.MergeBucket) task, attempt, context, cancellation);
    } catch (BadRecordException e) {
      return new TaskResult.BadRecord(e.position(), e.problem());
    } catch (JobContext.HolderException e) {
      return new TaskResult.HolderFailed(e.holder(), String.valueOf(e.getMessage()));
    } catch (RuntimeException | Error e) {
      return failed(e);
    }
  }

  static TaskResult failed(Throwable thrown) {
    SortException failure = SortException.from(thrown);
    if (failure.kind() == SortException.Kind.INTERNAL) {
      LoggerFactory.getLogger(TaskRunner.class).debug("A task failed", thrown);
    }
    return new TaskResult.Failed(failure.kind(), failure.getMessage());
  }

  private static TaskResult sort(
      Task.SortShard task, JobContext context, Cancellation cancellation) {
    ByteSource input = context.input(task, cancellation);
    BaselineSorting.Sorted sorted =
        context.processor().sort(task.shard(), input, task.from(), task.to(), cancellation);
    return new TaskResult.ShardSorted(sorted.records(), sorted.readStatistics());
  }

  private static TaskResult sample(Task.SampleShards task, ShardProcessor processor) {
    List<TaggedKey<byte[]>> keys = new ArrayList<>();
    for (Task.SamplePositions wanted : task.positionsByShard()) {
      keys.addAll(processor.sample(wanted.shard(), wanted.positions(), task.keyLimitBytes()));
    }
    return new TaskResult.ShardsSampled(keys);
  }

  private static TaskResult split(Task.SplitShards task, ShardProcessor processor) {
    List<ShardCuts> cuts = new ArrayList<>();
    for (int shard : task.shards()) {
      cuts.add(processor.split(shard, task.splitters(), task.buckets()));
    }
    return new TaskResult.ShardsSplit(cuts);
  }

  private static TaskResult merge(
      Task.MergeBucket task, long attempt, JobContext context, Cancellation cancellation) {
    try (JobContext.FetchedBlocks fetched = context.gather(task, cancellation);
        ByteSink output = context.output(task, attempt, cancellation)) {
      return new TaskResult.BucketMerged(
          context.processor().merge(fetched.blocks(), output, cancellation));
    }
  }
}
