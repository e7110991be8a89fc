package dev.shardsort.reduce;

import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.storage.PageStore;

/**
 * Makes one entry of neighbours that have the same key and spelling. It stands for the others, so
 * none counts as dropped. A shard thus has the same totals whichever worker sorts it, however much
 * its table could hold.
 */
final class FoldedDuplicates implements RecordCursor {
  /** Keeps an entry's totals within an int. */
  private static final long MAX_BYTES = Integer.MAX_VALUE;

  private final RecordCursor sorted;
  private final boolean keepsLast;
  private final RecordQueue held;
  private boolean hasMore;
  private boolean startsKey;

  FoldedDuplicates(RecordCursor sorted, Ordering ordering, boolean keepsLast, PageStore store) {
    this.sorted = sorted;
    this.keepsLast = keepsLast;
    this.held = new RecordQueue(ordering, store);
  }

  @Override
  public boolean next() {
    if (!hasMore && !sorted.next()) {
      return held.advance();
    }
    startsKey = sorted.startsKey();
    int records = 0;
    long bytes = 0;
    do {
      if (records == 0 || keepsLast) {
        held.add(sorted.record(), startsKey);
        held.advance();
      }
      records += 1 + sorted.record().duplicates();
      bytes += bytesOf(sorted.record());
      hasMore = sorted.next();
    } while (hasMore
        && !sorted.startsKey()
        && sorted.record().spelling() == held.spelling()
        && bytes + bytesOf(sorted.record()) <= MAX_BYTES);
    held.standFor(records - 1, (int) (bytes - held.recordLength()));
    return true;
  }

  @Override
  public SortedRecord record() {
    return held;
  }

  @Override
  public boolean startsKey() {
    return startsKey;
  }

  private static long bytesOf(SortedRecord entry) {
    return (long) entry.recordLength() + entry.duplicateBytes();
  }
}
