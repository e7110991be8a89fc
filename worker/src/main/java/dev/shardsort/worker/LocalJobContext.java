package dev.shardsort.worker;

import dev.shardsort.job.ShardProcessor;
import dev.shardsort.job.report.ResourceUsage;
import dev.shardsort.output.Bucket;
import dev.shardsort.output.RecordWriter;
import dev.shardsort.split.InputBytes;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.function.BiFunction;

/** The context that the workers of the job's own process share: blocks pass by reference. */
public record LocalJobContext(
    ShardProcessor processor,
    InputBytes bytes,
    BiFunction<Bucket, Cancellation, RecordWriter> writers)
    implements JobContext {
  @Override
  public InputBytes input(Cancellation cancellation) {
    return bytes;
  }

  @Override
  public FetchedBlocks gather(Task.MergeBucket task, Cancellation cancellation) {
    return new FetchedBlocks(
        task.blocks().stream().map(held -> processor.slice(held.block())).toList(), () -> {});
  }

  @Override
  public RecordWriter writer(Task.MergeBucket task, long attempt, Cancellation cancellation) {
    return writers.apply(task.bucket(), cancellation);
  }

  @Override
  public ResourceUsage usage() {
    return ResourceUsage.NONE;
  }

  @Override
  public void close() {
    // The job owns the resources, the input and the output.
  }
}
