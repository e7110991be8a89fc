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
class FoldedDuplicates implements RecordCursor {
  /** Keeps an entry's totals within an int. */
  private static final long MAX_BYTES = Integer.MAX_VALUE;

  private final RecordCursor sorted;
  private final boolean keepsLast;
  final RecordQueue held;
  private boolean hasMore;
  private boolean startsKey;

  // Of the current entry, with the records that it stands for.
  private long records;
  private long bytes;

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
    records = 0;
    bytes = 0;
    do {
      if (records == 0 || keepsLast) {
        held.add(sorted.record(), startsKey);
        held.advance();
      }
      records += 1L + sorted.record().duplicates();
      bytes += bytesOf(sorted.record());
      hasMore = sorted.next();
    } while (hasMore && !sorted.startsKey() && joins(sorted.record()));
    return true;
  }

  @Override
  public SortedRecord record() {
    held.standFor((int) (records - 1), (int) (bytes - held.recordLength()));
    return held;
  }

  @Override
  public boolean startsKey() {
    return startsKey;
  }

  /** Whether a later record with the entry's key becomes part of the entry. */
  boolean joins(SortedRecord later) {
    return later.spelling() == held.spelling() && bytes + bytesOf(later) <= MAX_BYTES;
  }

  final long records() {
    return records;
  }

  private static long bytesOf(SortedRecord entry) {
    return (long) entry.recordLength() + entry.duplicateBytes();
  }
}
