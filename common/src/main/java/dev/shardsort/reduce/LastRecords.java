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

  /** Whether {@code sorted} stands on the first record of the next group. */
  private boolean hasNextGroup;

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
      hasNextGroup = sorted.next();
      if (hasNextGroup) {
        startsGroup.test(sorted);
      }
    }
    isFirstOfGroup = false;
    while (!held.advance()) {
      if (!hasNextGroup) {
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
      hasNextGroup = sorted.next();
    } while (hasNextGroup && !startsGroup.test(sorted));
    for (long kept = Math.max(0, quota.count() - (hasNextGroup ? 0 : after));
        count > kept;
        count--) {
      dropOldest();
    }
  }

  private void dropOldest() {
    do {
      held.advance();
    } while (quota.countsKeys() && held.nextHasSameKey());
  }
}
