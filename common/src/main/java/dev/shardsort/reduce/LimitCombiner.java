package dev.shardsort.reduce;

import dev.shardsort.record.Amount;
import dev.shardsort.record.ForwardingCursor;
import dev.shardsort.record.GroupEdges;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.storage.PageStore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what a shard has within a quota. Without groups, the last key within it is a bound for
 * later batches.
 */
final class LimitCombiner implements Combiner {
  /** A longer key is not kept as a bound. */
  private static final int MAX_BOUND_BYTES = 1 << 16;

  private final Combiner inner;
  private final Quota quota;
  private byte @Nullable [] bound;
  private long keptEntries;

  LimitCombiner(Combiner inner, Quota quota) {
    this.inner = inner;
    this.quota = quota;
  }

  @Override
  public void startShard() {
    inner.startShard();
    bound = null;
    keptEntries = 0;
  }

  @Override
  public Amount combine(RecordBatch batch, Consumer<RecordBatch> sorter) {
    Amount beyond = bound != null || quota.count() == 0 ? dropBeyond(batch, bound) : Amount.NONE;
    return beyond.plus(inner.combine(batch, sorter));
  }

  @Override
  public Amount flush(Consumer<RecordBatch> sorter) {
    return inner.flush(sorter);
  }

  @Override
  public Repeats repeats() {
    return inner.repeats();
  }

  @Override
  public int keep(RecordBatch batch, int[] order) {
    return quota.keep(batch, order);
  }

  @Override
  public boolean wantsMerge(long entries, boolean shardEnds) {
    long limit = quota.count();
    return quota.per() == Quota.Per.OUTPUT
        && (shardEnds
            ? entries > limit
            : entries
                >= (bound == null && keptEntries == 0 ? limit : 2 * Math.max(limit, keptEntries)));
  }

  @Override
  public RecordCursor filter(RecordCursor merged, PageStore store) {
    keptEntries = 0;
    return new ForwardingCursor(
        inner.filter(
            quota.of(merged, GroupEdges.NONE, store, /* readsDuplicates= */ quota.countsKeys()),
            store)) {
      private long count;
      private byte[] worstKey = new byte[0];

      @Override
      public boolean next() {
        boolean more = sorted.next();
        keptEntries += more ? 1 : 0;
        if (more
            && quota.per() == Quota.Per.OUTPUT
            && (!quota.countsKeys() || sorted.startsKey())) {
          if (++count == (quota.keepsLast() ? 1 : quota.count())) {
            worstKey = sorted.record().copyKey(MAX_BOUND_BYTES);
          }
          bound = count == quota.count() && worstKey.length < MAX_BOUND_BYTES ? worstKey : bound;
        }
        return more;
      }
    };
  }

  /** A record with the bound's own key is kept if it counts with that, or if later ones win. */
  private Amount dropBeyond(RecordBatch batch, byte @Nullable [] key) {
    int direction = quota.keepsLast() ? -1 : 1;
    int worst = quota.countsKeys() || quota.keepsLast() ? 0 : -1;
    int count = batch.count();
    int kept = 0;
    long droppedBytes = 0;
    for (int record = 0; record < count; record++) {
      if (key != null && direction * Integer.signum(batch.compareKey(record, key)) <= worst) {
        batch.move(record, kept++);
      } else {
        droppedBytes += batch.to(record) - batch.recordFrom(record);
      }
    }
    batch.truncate(kept);
    return new Amount((long) count - kept, droppedBytes);
  }
}
