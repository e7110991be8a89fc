package dev.shardsort.worker;

import dev.shardsort.io.BucketOutput;
import dev.shardsort.job.Usage;
import dev.shardsort.job.Workbench;
import dev.shardsort.run.Extent;
import dev.shardsort.storage.ByteSink;
import dev.shardsort.storage.ByteSource;
import dev.shardsort.storage.Cancellation;
import java.util.ArrayList;
import java.util.List;

/** The site that the workers of the job's own process share: blocks pass by reference. */
public final class LocalSite implements Site {
  private final Workbench bench;
  private final ByteSource input;
  private final BucketOutput output;

  public LocalSite(Workbench bench, ByteSource input, BucketOutput output) {
    this.bench = bench;
    this.input = input;
    this.output = output;
  }

  @Override
  public Workbench bench() {
    return bench;
  }

  @Override
  public ByteSource input(Task.SortShard task, Cancellation cancellation) {
    return input;
  }

  @Override
  public Gathered gather(Task.MergeBucket task, Cancellation cancellation) {
    List<Extent> blocks = new ArrayList<>();
    for (Task.HeldBlock held : task.blocks()) {
      blocks.add(bench.extent(held.block()));
    }
    return new Gathered(blocks, () -> {});
  }

  @Override
  public ByteSink output(Task.MergeBucket task, long attempt, Cancellation cancellation) {
    return output.bucket(task.bucket(), task.offset(), cancellation);
  }

  @Override
  public Usage usage() {
    return Usage.NONE;
  }

  @Override
  public void close() {
    // The job owns the store, the input and the output.
  }
}
