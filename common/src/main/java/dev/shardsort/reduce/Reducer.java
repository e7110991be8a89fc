package dev.shardsort.reduce;

import dev.shardsort.options.Pass;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.GroupEdges;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.CurveSample;
import dev.shardsort.storage.PageStore;
import java.util.Optional;

/** What a job keeps of its sorted records. The defaults keep all. */
public interface Reducer {
  Reducer KEEP_ALL = new Reducer() {};

  /** What one bucket must hold whole, so that it can be reduced without the others. */
  enum Scope {
    RECORD,
    KEY,
    GROUP,
    OUTPUT
  }

  static Reducer of(SortOptions options, SortSpec spec) {
    Pass pass = spec.pass();
    if (pass.samples()) {
      Quota least =
          new Quota(
              CurveSample.KEYS,
              Quota.Per.OUTPUT,
              /* keepsLast= */ false,
              /* countsKeys= */ true,
              spec.ordering());
      return new Framed(new Limit(new Unique(spec.ordering(), /* keepsLast= */ false), least));
    }
    Reducer reducer =
        !pass.isFirst()
            ? KEEP_ALL
            : options.is(Settings.COUNT)
                ? new Count(spec)
                : options.is(Settings.UNIQUE)
                    ? new Unique(spec.ordering(), options.keepsLast())
                    : KEEP_ALL;
    long limit = options.get(Settings.LIMIT).orElse(Long.MAX_VALUE);
    if (pass.limits() && limit < Long.MAX_VALUE) {
      reducer =
          new Limit(
              reducer,
              new Quota(
                  limit,
                  pass.limitsGroups(options) ? Quota.Per.GROUP : Quota.Per.OUTPUT,
                  options.keepsLast(),
                  reducer.joining().isPresent(),
                  spec.ordering()));
    } else if (reducer == KEEP_ALL && spec.keyIsRecord() && !options.has(Settings.SHARDS)) {
      return new Copies(spec.ordering());
    }
    return pass.isLast() ? reducer : new Framed(reducer);
  }

  /** Step 1, for the shards of one thread. */
  default Combiner newCombiner(Combiner.Room room) {
    return Combiner.NONE;
  }

  /** Whether its combiner looks for repeats even where a look at the input has not found many. */
  default boolean alwaysCombines() {
    return joining().isPresent();
  }

  /** Step 5, first: which records of a bucket, or which keys with all their records, are wanted. */
  default RecordCursor select(RecordCursor sorted, GroupEdges edges, PageStore store) {
    return sorted;
  }

  /** Step 5, then: what becomes of those. */
  default RecordCursor reduce(RecordCursor selected, PageStore store) {
    return selected;
  }

  /** Whether it must know how many records the groups at a bucket's ends have in other buckets. */
  default boolean countsAcrossBuckets() {
    return false;
  }

  /** Whether it needs every record of a key, and not only the first. */
  default boolean readsDuplicates() {
    return false;
  }

  default Scope scope() {
    return Scope.RECORD;
  }

  /** Its scope for buckets that are cut between keys, and know nothing of each other's records. */
  default Scope scopeByKeys() {
    return Scope.KEY;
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

  /** What it does to the records of a key, as in "-u dropped". Empty if it keeps them apart. */
  default Optional<Joining> joining() {
    return Optional.empty();
  }

  /** The words for messages about duplicates. */
  record Joining(String option, String verb) {}
}
