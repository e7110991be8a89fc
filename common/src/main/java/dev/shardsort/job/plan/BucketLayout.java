package dev.shardsort.job.plan;

import dev.shardsort.output.Bucket;
import dev.shardsort.record.Amount;
import dev.shardsort.record.BucketBounds;
import dev.shardsort.record.EvenParts;
import dev.shardsort.record.GroupEdges;
import dev.shardsort.support.bytes.Bisection;
import dev.shardsort.support.bytes.Proportion;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What all shards' cuts say about the buckets: their blocks, sizes and places among the sorted
 * records.
 */
public final class BucketLayout {
  private final BucketPlan plan;
  private final List<ShardCuts> cuts;
  private final long[] recordsBefore;
  private final long[] bytesBefore;

  /** {@code cuts} are in the order of their shards; empty shards may be left out. */
  public BucketLayout(BucketPlan plan, List<ShardCuts> cuts) {
    this.plan = plan;
    this.cuts = cuts;
    recordsBefore = new long[plan.ranges() + 1];
    bytesBefore = new long[plan.ranges() + 1];
    for (ShardCuts shard : cuts) {
      for (int j = 0; j <= plan.ranges(); j++) {
        recordsBefore[j] += shard.records()[j];
        bytesBefore[j] += shard.recordBytes()[j];
      }
    }
  }

  /** A bucket's blocks that are not empty, in the order of their shards. */
  public List<Block> blocks(int bucket) {
    int from = firstCut(bucket);
    int to = lastCut(bucket);
    List<Block> blocks = new ArrayList<>();
    for (ShardCuts shard : cuts) {
      Block block = shard.block(from, to);
      if (block.length() > 0) {
        blocks.add(block);
      }
    }
    return blocks;
  }

  public Bucket bucket(int number) {
    int from = firstCut(number);
    int to = lastCut(number);
    GroupEdges edges = new GroupEdges(edgesAt(from).before(), edgesAt(to).after());
    return new Bucket(
        number,
        new BucketBounds(before(from), edges, partsOf(number)),
        bytesBefore[to] - bytesBefore[from]);
  }

  private Amount before(int cut) {
    return new Amount(recordsBefore[cut], bytesBefore[cut]);
  }

  /**
   * The records on each side of a cut that are of one group. None unless there are some on both.
   */
  private GroupEdges edgesAt(int cut) {
    long before = 0;
    long after = 0;
    for (ShardCuts shard : cuts) {
      boolean hasGroups = !shard.edges().isEmpty();
      before += hasGroups ? shard.edges().get(cut).before() : shard.records()[cut];
      after +=
          hasGroups
              ? shard.edges().get(cut).after()
              : shard.records()[plan.ranges()] - shard.records()[cut];
    }
    return before > 0 && after > 0 ? new GroupEdges(before, after) : GroupEdges.NONE;
  }

  private EvenParts.@Nullable Range partsOf(int bucket) {
    EvenParts parts = plan.parts();
    return parts == null
        ? null
        : new EvenParts.Range(
            parts,
            (int) Proportion.of(parts.count(), bucket, plan.buckets()),
            (int) Proportion.of(parts.count(), bucket + 1, plan.buckets()));
  }

  private int firstCut(int bucket) {
    EvenParts.Range range = partsOf(bucket);
    return range == null
        ? bucket
        : Math.max(0, firstCutFrom(range.parts(), range.parts().start(range.from()) + 1) - 1);
  }

  private int lastCut(int bucket) {
    EvenParts.Range range = partsOf(bucket);
    return range == null
        ? bucket + 1
        : firstCutFrom(range.parts(), range.parts().start(range.to()));
  }

  /** The first cut that is not before a position, or else the last. */
  private int firstCutFrom(EvenParts parts, long position) {
    return Bisection.countLeading(
        plan.ranges(), cut -> parts.positionAfter(before(cut)) < position);
  }
}
