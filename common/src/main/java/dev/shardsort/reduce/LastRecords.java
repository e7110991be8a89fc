package dev.shardsort.reduce;

import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.storage.PageStore;
import java.util.function.Predicate;

/** The last records of each group, or of all. It holds them until their group has ended. */
final class LastRecords implements RecordCursor {
  private final RecordCursor sorted;
  private final Quota quota;
  private final long after;
  private final Predicate<RecordCursor> startsGroup;
  private final RecordQueue held;

  /** Whether {@code sorted} stands on a record that has not been taken. */
  private boolean hasMore;

  private boolean hasBegun;
  private boolean isFirstOfGroup;

  /** The last group has so many records {@code after} these. */
  LastRecords(RecordCursor sorted, Quota quota, long after, PageStore store) {
    this.sorted = sorted;
    this.quota = quota;
    this.after = after;
    this.startsGroup = quota.newStarts();
    this.held = new RecordQueue(quota.ordering(), store);
  }

  @Override
  public boolean next() {
    if (!hasBegun) {
      hasBegun = true;
      moveOn();
    }
    isFirstOfGroup = false;
    while (!held.advance()) {
      if (!hasMore) {
        return false;
      }
      readGroup();
      isFirstOfGroup = true;
    }
    return true;
  }

  @Override
  public SortedRecord record() {
    return held;
  }

  @Override
  public boolean startsKey() {
    return isFirstOfGroup || held.startsKey();
  }

  private void readGroup() {
    long count = 0;
    do {
      if ((!quota.countsKeys() || sorted.startsKey()) && ++count > quota.count() && count > 1) {
        dropOldest();
        count--;
      }
      held.add(sorted.record(), sorted.startsKey());
    } while (moveOn());
    for (long kept = Math.max(0, quota.count() - (hasMore ? 0 : after)); count > kept; count--) {
      dropOldest();
    }
  }

  /** Returns whether there is a next record in the same group. */
  private boolean moveOn() {
    hasMore = sorted.next();
    return hasMore && !startsGroup.test(sorted);
  }

  private void dropOldest() {
    do {
      held.advance();
    } while (quota.countsKeys() && held.nextHasSameKey());
  }
}
