package dev.shardsort.job.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What all shards' cuts say about the buckets: their blocks, sizes and places in the output. */
public final class BucketLayout {
  private final List<ShardCuts> cuts;
  private final long[] recordsBefore;
  private final long[] bytesBefore;

  /** {@code cuts} are in the order of their shards; empty shards may be left out. */
  public BucketLayout(int count, List<ShardCuts> cuts, long outputStart) {
    this.cuts = cuts;
    recordsBefore = new long[count + 1];
    bytesBefore = new long[count + 1];
    Arrays.fill(bytesBefore, outputStart);
    for (ShardCuts shard : cuts) {
      for (int j = 0; j <= count; j++) {
        recordsBefore[j] += shard.records()[j];
        bytesBefore[j] += shard.recordBytes()[j];
      }
    }
  }

  public int count() {
    return recordsBefore.length - 1;
  }

  /** A bucket's blocks that are not empty, in the order of their shards. */
  public List<Block> blocks(int bucket) {
    List<Block> blocks = new ArrayList<>();
    for (ShardCuts shard : cuts) {
      Block block = shard.block(bucket);
      if (block.length() > 0) {
        blocks.add(block);
      }
    }
    return blocks;
  }

  /** Where the bucket starts in the output, if every record is written. */
  public long offset(int bucket) {
    return bytesBefore[bucket];
  }

  public long recordsBefore(int bucket) {
    return recordsBefore[bucket];
  }

  public long records(int bucket) {
    return recordsBefore[bucket + 1] - recordsBefore[bucket];
  }
}
