package dev.shardsort.reduce;

import dev.shardsort.record.Amount;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.storage.PageStore;
import java.util.function.Consumer;

/**
 * A {@link Reducer}'s part in step 1: it drops or joins records early, which saves sorting and
 * moving them.
 */
public interface Combiner {
  Combiner NONE = new Combiner() {};

  /** How much a combiner may hold. */
  record Room(long bytes, int records) {}

  /** How many of the latest records it could join with earlier ones. */
  enum Repeats {
    FEW,
    UNKNOWN,
    MANY
  }

  /** Forgets the last shard. Any worker may have to sort a shard again, alone. */
  default void startShard() {}

  /**
   * Hands on what is to be sorted of a batch, now or with a later one. Returns what it dropped, and
   * no kept record stands for.
   */
  default Amount combine(RecordBatch batch, Consumer<RecordBatch> sorter) {
    sorter.accept(batch);
    return Amount.NONE;
  }

  /** Hands on all that it still holds. Returns what it dropped, as {@link #combine} does. */
  default Amount flush(Consumer<RecordBatch> sorter) {
    return Amount.NONE;
  }

  default Repeats repeats() {
    return Repeats.FEW;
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

  /** The entries to keep of a merge of the shard's runs. */
  default RecordCursor filter(RecordCursor merged, PageStore store) {
    return merged;
  }
}
