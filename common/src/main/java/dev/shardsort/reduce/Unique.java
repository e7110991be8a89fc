package dev.shardsort.reduce;

import dev.shardsort.record.ForwardingCursor;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.storage.PageStore;
import java.util.Optional;

/** {@code -u}: the first record of each group. */
record Unique(Ordering ordering) implements Reducer {
  @Override
  public Combiner newCombiner(Combiner.Room room) {
    return new DuplicateCombiner(
        ordering,
        ordering.hasSpelling() ? DuplicateCombiner.Kept.COUNT : DuplicateCombiner.Kept.NOTHING,
        room);
  }

  @Override
  public RecordCursor reduce(RecordCursor sorted, long recordsBefore, PageStore store) {
    return new ForwardingCursor(sorted) {
      private boolean hasRecord;

      @Override
      public boolean next() {
        do {
          hasRecord = sorted.next();
        } while (hasRecord && !sorted.startsGroup());
        return hasRecord;
      }

      /** The last record's duplicates are read, so that a warning can count those that differ. */
      @Override
      public void stop() {
        if (hasRecord && ordering.hasSpelling()) {
          next();
        }
      }
    };
  }

  @Override
  public Scope scope() {
    return Scope.GROUP;
  }

  @Override
  public Optional<Joining> joining() {
    return Optional.of(new Joining("-u", "dropped"));
  }
}
