package dev.shardsort.reduce;

import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.PageStore;
import java.util.Optional;

/** What a job keeps of its sorted records. The defaults keep all. */
public interface Reducer {
  Reducer KEEP_ALL = new Reducer() {};

  /** What one bucket must hold whole, so that it can be reduced without the others. */
  enum Scope {
    RECORD,
    GROUP,
    OUTPUT
  }

  static Reducer of(SortOptions options, SortSpec spec) {
    Reducer ofGroups =
        options.is(Settings.COUNT)
            ? new Count(spec)
            : options.is(Settings.UNIQUE) ? new Unique(spec.ordering()) : KEEP_ALL;
    long limit = options.get(Settings.LIMIT).orElse(Long.MAX_VALUE);
    if (limit < Long.MAX_VALUE) {
      return new Limit(ofGroups, limit);
    }
    return ofGroups == KEEP_ALL && spec.keyIsRecord() && !options.has(Settings.SHARDS)
        ? new Copies(spec.ordering())
        : ofGroups;
  }

  /** Step 1, for the shards of one thread. */
  default Combiner newCombiner(Combiner.Room room) {
    return Combiner.NONE;
  }

  /** Whether its combiner looks for repeats even where a look at the input has not found many. */
  default boolean alwaysCombines() {
    return joining().isPresent();
  }

  /** Step 5, for a bucket that has so many records before it. */
  default RecordCursor reduce(RecordCursor sorted, long recordsBefore, PageStore store) {
    return sorted;
  }

  default Scope scope() {
    return Scope.RECORD;
  }

  /**
   * Whether the records leave as they came, so that each bucket's size is known before its merge.
   */
  default boolean keepsAll() {
    return this == KEEP_ALL;
  }

  /** Whether step 1 keeps only a few records of a shard, however large that is. */
  default boolean keepsFew() {
    return false;
  }

  /** The most bytes that it adds to a record. */
  default int addedBytes() {
    return 0;
  }

  /** What it does to the records of a group, as in "-u dropped". Empty if it keeps them apart. */
  default Optional<Joining> joining() {
    return Optional.empty();
  }

  /** The words for messages about duplicates. */
  record Joining(String option, String verb) {}
}
