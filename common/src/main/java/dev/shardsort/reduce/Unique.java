package dev.shardsort.reduce;

import dev.shardsort.record.ForwardingCursor;
import dev.shardsort.record.GroupEdges;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.storage.PageStore;
import java.util.Optional;

/** {@code -u}: the first or the last record of each key. */
record Unique(Ordering ordering, boolean keepsLast) implements Reducer {

  @Override
  public Combiner newCombiner(Combiner.Room room) {
    return new TableCombiner(
        keepsLast
            ? new BestRecordsTable(lastOfKey(), room)
            : new RepeatTable(ordering, room, /* keepsCopies= */ false),
        (merged, store) -> new FoldedDuplicates(merged, ordering, keepsLast, store));
  }

  @Override
  public RecordCursor reduce(RecordCursor selected, PageStore store) {
    if (keepsLast) {
      return lastOfKey().of(selected, GroupEdges.NONE, store, /* readsDuplicates= */ true);
    }
    return new ForwardingCursor(selected) {
      @Override
      public boolean next() {
        boolean more;
        do {
          more = sorted.next();
        } while (more && !sorted.startsKey());
        return more;
      }
    };
  }

  @Override
  public boolean readsDuplicates() {
    return keepsLast || ordering.hasSpelling();
  }

  @Override
  public Scope scope() {
    return Scope.KEY;
  }

  @Override
  public Optional<Joining> joining() {
    return Optional.of(new Joining("-u", "dropped"));
  }

  private Quota lastOfKey() {
    return new Quota(1, Quota.Per.KEY, /* keepsLast= */ true, /* countsKeys= */ false, ordering);
  }
}
