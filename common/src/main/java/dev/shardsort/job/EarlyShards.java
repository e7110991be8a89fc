package dev.shardsort.job;

import dev.shardsort.input.JobInput;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.SortSpec;
import dev.shardsort.support.bytes.ByteSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Cuts shards from a pipe, an archive or an upload while it is still being read. */
final class EarlyShards implements JobInput.EarlyReader {
  /** Enough to judge the records' size by. A smaller input is not worth a thread. */
  private static final long FIRST_LOOK_BYTES = 1 << 20;

  /**
   * The input's size is unknown, so shards grow with it. The first sixth of those that a merge can
   * take have the usual size, and the rest last for 150 times as much.
   */
  private static final int GROWTH_PARTS = 6;

  /** Under a limit many shards cost little, and a small one can be sorted before it spills. */
  private static final int SLOWER_UNDER_LIMIT = 64;

  private final SortSpec spec;
  private final Supplier<MemoryBudget> budget;
  private final Sorter sorter;
  private final List<Long> boundaries = new ArrayList<>(List.of(0L));
  private long usualShardBytes;
  private int maxShards;
  private long nextCut = FIRST_LOOK_BYTES;

  /** Starts step 1 for a shard, and does not wait. */
  @FunctionalInterface
  interface Sorter {
    void start(int shard, ByteSource input, long from, long to);
  }

  /** {@code budget} is that of the sorter, and is not asked for before there is a shard to cut. */
  EarlyShards(SortSpec spec, Supplier<MemoryBudget> budget, Sorter sorter) {
    this.spec = spec;
    this.budget = budget;
    this.sorter = sorter;
  }

  @Override
  public void arrived(ByteSource start) {
    if (start.length() >= nextCut && usualShardBytes == 0) {
      usualShardBytes = JobPlan.shardBytes(spec, start, budget.get());
      maxShards = JobPlan.maxShards(budget.get());
      nextCut = usualShardBytes;
    }
    while (start.length() >= nextCut) {
      cut(start.slice(0, nextCut), start);
    }
  }

  @Override
  public long end() {
    return boundaries.get(boundaries.size() - 1);
  }

  /** Of the shards that were cut, from 0 to {@link #end}. */
  long[] boundaries() {
    return boundaries.stream().mapToLong(Long::longValue).toArray();
  }

  private void cut(ByteSource upToCut, ByteSource input) {
    long from = end();
    long to = spec.format().endOfWholeRecords(upToCut, from);
    if (to > from) {
      boundaries.add(to);
      sorter.start(boundaries.size() - 2, input, from, to);
    }
    long grown =
        to * GROWTH_PARTS / maxShards / (spec.filter().isLimited() ? SLOWER_UNDER_LIMIT : 1);
    long shardBytes = Math.max(usualShardBytes, grown);
    // A record that does not end is searched again only when it has doubled.
    nextCut += Math.max(shardBytes, nextCut - end());
  }
}
