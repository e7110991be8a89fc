package dev.shardsort.job.plan;

import dev.shardsort.output.Bucket;
import dev.shardsort.record.Amount;
import java.util.ArrayList;
import java.util.List;

/**
 * What all shards' cuts say about the buckets: their blocks, sizes and places among the sorted
 * records.
 */
public final class BucketLayout {
  private final List<ShardCuts> cuts;
  private final long[] recordsBefore;
  private final long[] bytesBefore;

  /** {@code cuts} are in the order of their shards; empty shards may be left out. */
  public BucketLayout(int count, List<ShardCuts> cuts) {
    this.cuts = cuts;
    recordsBefore = new long[count + 1];
    bytesBefore = new long[count + 1];

    for (ShardCuts shard : cuts) {
      for (int j = 0; j <= count; j++) {
        recordsBefore[j] += shard.records()[j];
        bytesBefore[j] += shard.recordBytes()[j];
      }
    }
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

  public Bucket bucket(int number) {
    return new Bucket(
        number,
        new Amount(recordsBefore[number], bytesBefore[number]),
        bytesBefore[number + 1] - bytesBefore[number]);
  }
}
