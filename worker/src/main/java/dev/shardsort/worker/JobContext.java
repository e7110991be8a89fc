package dev.shardsort.worker;

import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.job.ShardProcessor;
import dev.shardsort.job.report.Phase;
import dev.shardsort.job.report.ResourceUsage;
import dev.shardsort.output.RecordWriter;
import dev.shardsort.split.InputBytes;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.List;
import java.util.function.Supplier;

/**
 * A worker's surroundings during one job. This is all that differs between a core and a cluster
 * node: how input, blocks and output travel.
 */
public interface JobContext extends AutoCloseable {

  /** The blocks of a bucket, ready to merge; closing frees those that were fetched. */
  record FetchedBlocks(List<RunSlice> blocks, Runnable release) implements AutoCloseable {
    @Override
    public void close() {
      release.run();
    }
  }

  ShardProcessor processor();

  InputBytes input(Cancellation cancellation);

  /** Throws a {@link NodeFailure} if a block cannot be had from its holder. */
  FetchedBlocks gather(Task.MergeBucket task, Cancellation cancellation);

  RecordWriter writer(Task.MergeBucket task, long attempt, Cancellation cancellation);

  /**
   * Does some work as soon as one of the job's cores is free, and for steps 1 and 5 the memory that
   * goes with it.
   */
  default <T> T onCore(Phase step, Cancellation cancellation, Supplier<T> work) {
    return work.get();
  }

  default TaskResult perform(InputTask task, long attempt, Cancellation cancellation) {
    throw new IllegalStateException("only a cluster's workers are given such tasks");
  }

  ResourceUsage usage();

  /** What the user should know of this worker's part in the job. */
  default List<String> warnings() {
    return List.of();
  }

  @Override
  void close();
}
