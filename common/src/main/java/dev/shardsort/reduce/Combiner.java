package dev.shardsort.reduce;

import dev.shardsort.record.Amount;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordCursor;
import java.util.function.Predicate;

/**
 * A {@link Reducer}'s part in step 1: it drops or joins records early, which saves sorting and
 * moving them.
 */
public interface Combiner {
  Combiner NONE = new Combiner() {};

  /** Forgets the last shard. Any worker may have to sort a shard again, alone. */
  default void startShard() {}

  /**
   * Thins out a batch before it is sorted. Returns what it dropped, and no kept record stands for.
   */
  default Amount combine(RecordBatch batch) {
    return Amount.NONE;
  }

  /**
   * How many records of a sorted batch to keep. They stand first in {@code order}, and the others
   * behind them.
   */
  default int keep(RecordBatch batch, int[] order) {
    return batch.count();
  }

  /** Whether merging a shard's runs would now drop much, when they have so many entries. */
  default boolean wantsMerge(long entries, boolean shardEnds) {
    return false;
  }

  /** Tells which entries of one such merge to keep. It is asked about each in turn. */
  default Predicate<RecordCursor> newFilter() {
    return entry -> true;
  }
}
