package dev.shardsort.worker;

import dev.shardsort.SortException;
import dev.shardsort.algorithm.BaselineSorting;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.algorithm.TaskTotals;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.output.RecordWriter;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Carries out one attempt in a job context, on the calling thread. */
final class TaskRunner {
  private final long attempt;
  private final Task task;
  private final JobContext context;
  private final Cancellation cancellation;
  private final long startNanos = System.nanoTime();
  private long waitedNanos;

  TaskRunner(long attempt, Task task, JobContext context, Cancellation cancellation) {
    this.attempt = attempt;
    this.task = task;
    this.context = context;
    this.cancellation = cancellation;
  }

  /** Never throws: a failure is a result. */
  TaskResult run() {
    try {
      cancellation.check();
      if (task instanceof Task.SortShard sort) {
        return sort(sort);
      }
      return task instanceof Task.MergeBucket merge ? merge(merge) : onCore(this::compute);
    } catch (BadRecordException e) {
      return new TaskResult.BadRecord(e.place(), e.problem());
    } catch (NodeFailure e) {
      return new TaskResult.HolderFailed(e.node(), e.reason().getMessage());
    } catch (RuntimeException | Error e) {
      return failed(e);
    }
  }

  AttemptReport report() {
    return new AttemptReport(
        context.usage(), TimeUnit.NANOSECONDS.toMillis(waitedNanos), context.warnings());
  }

  static TaskResult failed(Throwable thrown) {
    SortException failure = SortException.from(thrown);
    if (failure.kind() == SortException.Kind.INTERNAL) {
      LoggerFactory.getLogger(TaskRunner.class).debug("A task failed", thrown);
    }
    return new TaskResult.Failed(failure.kind(), failure.getMessage());
  }

  private TaskResult compute() {
    if (task instanceof Task.SampleShards sample) {
      return sample(sample);
    }
    if (task instanceof Task.SplitShards split) {
      return split(split);
    }
    return context.perform((InputTask) task, attempt, cancellation);
  }

  /** A distant input is fetched while the task waits for a core. */
  private TaskResult sort(Task.SortShard task) {
    BaselineSorting.Sorted sorted =
        context
            .processor()
            .sort(
                task.shard(),
                task.split(),
                context.input(cancellation),
                this::onCore,
                cancellation);
    return new TaskResult.ShardSorted(sorted.size(), sorted.totals());
  }

  private TaskResult sample(Task.SampleShards task) {
    List<TaggedKey<byte[]>> keys = new ArrayList<>();
    for (Task.SamplePositions wanted : task.positionsByShard()) {
      keys.addAll(
          context.processor().sample(wanted.shard(), wanted.positions(), task.keyLimitBytes()));
    }
    return new TaskResult.ShardsSampled(keys);
  }

  private TaskResult split(Task.SplitShards task) {
    List<ShardCuts> cuts = new ArrayList<>();
    for (int shard : task.shards()) {
      cuts.add(context.processor().split(shard, task.splitters(), task.buckets()));
    }
    return new TaskResult.ShardsSplit(cuts);
  }

  /** Only the merge itself takes a core, so the next bucket's blocks are fetched meanwhile. */
  private TaskResult merge(Task.MergeBucket task) {
    try (RecordWriter writer = context.writer(task, attempt, cancellation)) {
      TaskTotals totals =
          task.runs().isEmpty()
              ? mergeBlocks(task, writer)
              : onCore(
                  () ->
                      context
                          .processor()
                          .mergeRuns(
                              task.runs(), context.input(cancellation), writer, cancellation));
      return new TaskResult.BucketMerged(totals, writer.finish());
    }
  }

  private TaskTotals mergeBlocks(Task.MergeBucket task, RecordWriter writer) {
    try (JobContext.FetchedBlocks fetched = context.gather(task, cancellation)) {
      return onCore(
          () -> context.processor().merge(fetched.blocks(), task.bucket(), writer, cancellation));
    }
  }

  private <T> T onCore(Supplier<T> work) {
    return context.onCore(
        task.phase(),
        cancellation,
        () -> {
          waitedNanos = System.nanoTime() - startNanos;
          return work.get();
        });
  }
}
