package dev.shardsort.reduce;

import dev.shardsort.record.ForwardingCursor;
import dev.shardsort.record.RecordCursor;
import java.util.function.Predicate;

/** The first records of each group, or of all. */
final class FirstRecords extends ForwardingCursor {
  private final Quota quota;
  private final Predicate<RecordCursor> startsGroup;
  private final boolean readsDuplicates;
  private long left;
  private boolean hasBegun;
  private boolean keeps;
  private boolean hasEnded;

  /** The first group has had so many records {@code before} these. */
  FirstRecords(RecordCursor sorted, Quota quota, long before, boolean readsDuplicates) {
    super(sorted);
    this.quota = quota;
    this.startsGroup = quota.newStarts();
    this.readsDuplicates = readsDuplicates;
    this.left = Math.max(0, quota.count() - before);
  }

  @Override
  public boolean next() {
    boolean isOneGroup = quota.per() == Quota.Per.OUTPUT;
    // The input of a merge may never end, so no record is read that is not needed.
    hasEnded |= isOneGroup && left == 0 && !(keeps && readsDuplicates);
    while (!hasEnded && sorted.next()) {
      left = startsGroup.test(sorted) && hasBegun ? quota.count() : left;
      hasBegun = true;
      if (!quota.countsKeys() || sorted.startsKey()) {
        keeps = left > 0;
        left -= keeps ? 1 : 0;
      }
      if (keeps) {
        return true;
      }
      hasEnded = isOneGroup;
    }
    return false;
  }
}
