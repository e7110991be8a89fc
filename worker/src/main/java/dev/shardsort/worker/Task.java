package dev.shardsort.worker;

import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.job.plan.Block;
import dev.shardsort.job.report.Phase;
import dev.shardsort.output.Bucket;
import dev.shardsort.output.RemoteWriters;
import dev.shardsort.split.InputSplit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A piece of work for a worker. Doing one twice gives the same result. */
public sealed interface Task
    permits Task.SortShard, Task.SampleShards, Task.SplitShards, Task.MergeBucket, InputTask {
  /** The step that it is part of. */
  default Phase phase() {
    if (this instanceof SortShard) {
      return Phase.SORT;
    }
    if (this instanceof SampleShards) {
      return Phase.SAMPLE;
    }
    if (this instanceof SplitShards) {
      return Phase.SPLIT;
    }
    return this instanceof MergeBucket ? Phase.MERGE : Phase.READ;
  }

  /** Step 1. */
  record SortShard(int shard, InputSplit split) implements Task {}

  /** Step 2, for shards that the worker holds. */
  record SampleShards(List<SamplePositions> positionsByShard, int keyLimitBytes) implements Task {}

  /** Step 4, for shards that the worker holds. This message is the splitters' broadcast. */
  record SplitShards(List<Integer> shards, List<TaggedKey<byte[]>> splitters, int buckets)
      implements Task {}

  /**
   * Step 5.
   *
   * @param blocks in the order of their shards
   * @param runs under {@code -m}, the inputs that take the place of blocks
   * @param writers none for a worker of the job's own process
   */
  record MergeBucket(
      Bucket bucket, List<HeldBlock> blocks, List<InputSplit> runs, @Nullable RemoteWriters writers)
      implements Task {}

  /** The positions to sample in one shard. */
  record SamplePositions(int shard, long[] positions) {}

  /** A block and the name of the worker that has it. */
  record HeldBlock(Block block, String holder) {}
}
