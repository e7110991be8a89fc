package dev.shardsort.reduce;

import dev.shardsort.record.Amount;
import dev.shardsort.record.ForwardingCursor;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.storage.PageStore;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** {@code --limit}: the first records that another reducer keeps. */
record Limit(Reducer inner, long limit) implements Reducer {
  /** Up to here a shard's first records are few enough to be merged again and again. */
  private static final long FEW_RECORDS = 500_000;

  /** A longer key is not kept as a bound. */
  private static final int MAX_BOUND_BYTES = 1 << 16;

  @Override
  public Combiner newCombiner(Combiner.Room room) {
    return new FirstRecords(inner.newCombiner(room), inner.scope() != Scope.RECORD, limit);
  }

  @Override
  public RecordCursor reduce(RecordCursor sorted, long recordsBefore, PageStore store) {
    RecordCursor kept = inner.reduce(sorted, recordsBefore, store);
    return new ForwardingCursor(kept) {
      private long left = Math.max(0, limit - recordsBefore);

      @Override
      public boolean next() {
        if (left == 0) {
          return false;
        }
        left--;
        return kept.next();
      }

      @Override
      public void stop() {
        kept.stop();
      }
    };
  }

  /** A bucket knows how many records lie before it, but not how many groups. */
  @Override
  public Scope scope() {
    return inner.scope() == Scope.RECORD ? Scope.RECORD : Scope.OUTPUT;
  }

  @Override
  public boolean keepsFew() {
    return limit <= FEW_RECORDS;
  }

  @Override
  public int addedBytes() {
    return inner.addedBytes();
  }

  @Override
  public Optional<Joining> joining() {
    return inner.joining();
  }

  /**
   * Keeps a shard's first records or groups. Once it has enough, the last one's key is a bound for
   * later batches.
   */
  private static final class FirstRecords implements Combiner {
    private final Combiner inner;
    private final boolean countsGroups;
    private final long limit;
    private byte @Nullable [] bound;
    private long keptEntries;

    FirstRecords(Combiner inner, boolean countsGroups, long limit) {
      this.inner = inner;
      this.countsGroups = countsGroups;
      this.limit = limit;
    }

    @Override
    public void startShard() {
      inner.startShard();
      bound = null;
      keptEntries = 0;
    }

    @Override
    public Amount combine(RecordBatch batch, Consumer<RecordBatch> sorter) {
      Amount beyond = bound != null || limit == 0 ? dropBeyond(batch, bound) : Amount.NONE;
      return beyond.plus(inner.combine(batch, sorter));
    }

    @Override
    public void flush(Consumer<RecordBatch> sorter) {
      inner.flush(sorter);
    }

    @Override
    public Repeats repeats() {
      return inner.repeats();
    }

    @Override
    public int keep(RecordBatch batch, int[] order) {
      long seen = 0;
      for (int i = 0; i < batch.count(); i++) {
        if ((!countsGroups || i == 0 || batch.compareKeys(order[i - 1], order[i]) != 0)
            && ++seen > limit) {
          return i;
        }
      }
      return batch.count();
    }

    @Override
    public boolean wantsMerge(long entries, boolean shardEnds) {
      return shardEnds
          ? entries > limit
          : entries
              >= (bound == null && keptEntries == 0 ? limit : 2 * Math.max(limit, keptEntries));
    }

    @Override
    public Predicate<RecordCursor> newFilter() {
      keptEntries = 0;
      Predicate<RecordCursor> alsoWanted = inner.newFilter();
      return new Predicate<>() {
        private long seen;

        @Override
        public boolean test(RecordCursor entry) {
          if ((!countsGroups || entry.startsGroup()) && ++seen == limit) {
            byte[] key = entry.record().copyKey(MAX_BOUND_BYTES);
            bound = key.length < MAX_BOUND_BYTES ? key : bound;
          }
          boolean keeps = seen <= limit && alsoWanted.test(entry);
          keptEntries += keeps ? 1 : 0;
          return keeps;
        }
      };
    }

    /** A record with the bound's own key comes too late, unless it belongs to the last group. */
    private Amount dropBeyond(RecordBatch batch, byte @Nullable [] key) {
      int greatest = countsGroups ? 0 : -1;
      int count = batch.count();
      int kept = 0;
      long droppedBytes = 0;
      for (int record = 0; record < count; record++) {
        if (key != null && batch.compareKey(record, key) <= greatest) {
          batch.move(record, kept++);
        } else {
          droppedBytes += batch.to(record) - batch.recordFrom(record);
        }
      }
      batch.truncate(kept);
      return new Amount((long) count - kept, droppedBytes);
    }
  }
}
