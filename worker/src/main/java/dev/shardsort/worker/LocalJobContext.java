package dev.shardsort.worker;

import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.job.ShardProcessor;
import dev.shardsort.job.report.ResourceUsage;
import dev.shardsort.output.BucketOutput;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;

/** The context that the workers of the job's own process share: blocks pass by reference. */
public final class LocalJobContext implements JobContext {
  private final ShardProcessor processor;
  private final ByteSource input;
  private final BucketOutput output;

  public LocalJobContext(ShardProcessor processor, ByteSource input, BucketOutput output) {
    this.processor = processor;
    this.input = input;
    this.output = output;
  }

  @Override
  public ShardProcessor processor() {
    return processor;
  }

  @Override
  public ByteSource input(Task.SortShard task, Cancellation cancellation) {
    return input;
  }

  @Override
  public FetchedBlocks gather(Task.MergeBucket task, Cancellation cancellation) {
    List<RunSlice> blocks = new ArrayList<>();
    for (Task.HeldBlock held : task.blocks()) {
      blocks.add(processor.slice(held.block()));
    }
    return new FetchedBlocks(blocks, () -> {});
  }

  @Override
  public BucketWriter output(Task.MergeBucket task, long attempt, Cancellation cancellation) {
    return BucketWriter.of(
        output.bucket(task.bucket(), task.offset(), cancellation),
        () -> TaskResult.Written.IN_PLACE);
  }

  @Override
  public ResourceUsage usage() {
    return ResourceUsage.NONE;
  }

  @Override
  public void close() {
    // The job owns the store, the input and the output.
  }
}
