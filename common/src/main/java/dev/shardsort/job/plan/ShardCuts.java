package dev.shardsort.job.plan;

import dev.shardsort.algorithm.run.RunPosition;

/**
 * Where step 4 cut one shard. Entry j of each array tells what lies before block j, as a {@link
 * RunPosition} does; arrays, because there is one entry for every shard and bucket.
 */
public record ShardCuts(int shard, long[] records, long[] offsets, long[] recordBytes) {
  /** The block of this shard that belongs to a bucket. */
  public Block block(int bucket) {
    return new Block(shard, offsets[bucket], offsets[bucket + 1]);
  }
}
