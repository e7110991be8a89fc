package dev.shardsort.reduce;

import dev.shardsort.record.GroupEdges;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.storage.PageStore;
import java.util.Optional;

/** {@code --limit}: some of the records that another reducer keeps, of each group or of all. */
record Limit(Reducer inner, Quota quota) implements Reducer {
  /** Up to here a shard's kept records are few enough to be merged again and again. */
  private static final long FEW_RECORDS = 500_000;

  @Override
  public Combiner newCombiner(Combiner.Room room) {
    return new LimitCombiner(
        usesTable()
            ? new TableCombiner(new BestRecordsTable(quota, room), (sorted, store) -> sorted)
            : inner.newCombiner(room),
        quota);
  }

  @Override
  public boolean alwaysCombines() {
    return usesTable() || inner.alwaysCombines();
  }

  @Override
  public RecordCursor select(RecordCursor sorted, GroupEdges edges, PageStore store) {
    return quota.of(
        sorted, scope() == Scope.RECORD ? edges : GroupEdges.NONE, store, inner.readsDuplicates());
  }

  @Override
  public RecordCursor reduce(RecordCursor selected, PageStore store) {
    return inner.reduce(selected, store);
  }

  /** A bucket knows how many records of a group lie in others, but not how many keys. */
  @Override
  public Scope scope() {
    return !quota.countsKeys() ? Scope.RECORD : hasGroups() ? Scope.GROUP : Scope.OUTPUT;
  }

  @Override
  public Scope scopeByKeys() {
    return hasGroups() ? Scope.GROUP : Scope.OUTPUT;
  }

  @Override
  public boolean countsAcrossBuckets() {
    return hasGroups() && scope() == Scope.RECORD;
  }

  @Override
  public boolean keepsFew() {
    return !hasGroups() && quota.count() <= FEW_RECORDS;
  }

  @Override
  public int addedBytes() {
    return inner.addedBytes();
  }

  @Override
  public Optional<Joining> joining() {
    return inner.joining();
  }

  private boolean hasGroups() {
    return quota.per() == Quota.Per.GROUP;
  }

  private boolean usesTable() {
    return hasGroups()
        && !quota.countsKeys()
        && quota.count() > 0
        && quota.count() <= BestRecordsTable.MAX_PER_GROUP;
  }
}
