package dev.shardsort.reduce;

import dev.shardsort.record.GroupEdges;
import dev.shardsort.record.GroupTracker;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.storage.PageStore;
import java.util.function.Predicate;

/**
 * How many of some sorted records are kept.
 *
 * @param keepsLast whether those at the end are kept, and not those at the start
 * @param countsKeys whether all records of a key count as one, and are kept together
 */
record Quota(long count, Per per, boolean keepsLast, boolean countsKeys, Ordering ordering) {
  /** Of what so many are kept. */
  enum Per {
    OUTPUT,
    GROUP,
    KEY
  }

  /**
   * The records within the quota. Unless {@code readsDuplicates}, it may end with the first record
   * of the last key.
   */
  RecordCursor of(RecordCursor sorted, GroupEdges edges, PageStore store, boolean readsDuplicates) {
    return keepsLast
        ? new LastRecords(sorted, this, edges.after(), store)
        : new FirstRecords(sorted, this, edges.before(), readsDuplicates);
  }

  /** Is asked about each record in turn, and tells whether the count starts anew with it. */
  Predicate<RecordCursor> newStarts() {
    GroupTracker groups = new GroupTracker(ordering.skip());
    return switch (per) {
      case OUTPUT -> cursor -> false;
      case GROUP -> cursor -> cursor.startsKey() && groups.startsGroup(cursor.record());
      case KEY -> RecordCursor::startsKey;
    };
  }

  /**
   * Moves the records of a sorted batch that are within the quota to the front of its order, and
   * returns their number.
   */
  int keep(RecordBatch batch, int[] order) {
    int kept = 0;
    for (int from = 0, to; from < batch.count(); from = to) {
      to = per == Per.OUTPUT ? batch.count() : from + 1;
      while (to < batch.count() && batch.haveSameGroup(order[from], order[to])) {
        to++;
      }
      int within = within(batch, order, from, to);
      for (int i = keepsLast ? to - within : from, end = i + within; i < end; i++) {
        int record = order[i];
        order[i] = order[kept];
        order[kept++] = record;
      }
    }
    return kept;
  }

  /** How many records at the kept end of a group are within the quota. */
  private int within(RecordBatch batch, int[] order, int from, int to) {
    if (!countsKeys) {
      return (int) Math.min(count, to - from);
    }
    int step = keepsLast ? -1 : 1;
    long keys = 0;
    for (int passed = 0, i = keepsLast ? to - 1 : from; passed < to - from; passed++, i += step) {
      if ((passed == 0 || batch.compareKeys(order[i - step], order[i]) != 0) && ++keys > count) {
        return passed;
      }
    }
    return to - from;
  }
}
