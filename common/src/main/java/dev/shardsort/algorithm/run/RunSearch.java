package dev.shardsort.algorithm.run;

import dev.shardsort.record.key.Ordering;

/**
 * Random access to a run, for one thread: a binary search of its index entries, then a short walk.
 */
public final class RunSearch implements SortedKeys<byte[]> {
  /** A probe of an index entry wants one entry, so it reads little. */
  private static final int READ_BYTES = 512;

  private final SortedRun run;
  private final int keyLimitBytes;
  private final RunCursor cursor;

  /** Keys that {@link #keyAt} returns are cut to {@code keyLimitBytes}. */
  public RunSearch(SortedRun run, Ordering ordering, int keyLimitBytes) {
    this.run = run;
    this.keyLimitBytes = keyLimitBytes;
    this.cursor =
        new RunCursor(new RunSlice(run.tape(), 0, run.tape().length()), ordering, READ_BYTES);
  }

  @Override
  public long size() {
    return run.end().records();
  }

  @Override
  public byte[] keyAt(long position) {
    locate(position);
    cursor.advance();
    return cursor.copyKey(keyLimitBytes);
  }

  @Override
  public long countBefore(byte[] key, boolean orEqual) {
    int bound = orEqual ? 1 : 0;
    int low = 0;
    int high = run.indexSize();
    while (low < high) {
      int middle = (low + high) >>> 1;
      cursor.seek(run.indexEntry(middle).offset());
      cursor.advance();
      if (cursor.compareKey(key) < bound) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    if (low == 0) {
      return 0;
    }
    RunPosition indexEntry = run.indexEntry(low - 1);
    cursor.seek(indexEntry.offset());
    long count = indexEntry.records();
    while (cursor.advance() && cursor.compareKey(key) < bound) {
      count++;
    }
    return count;
  }

  /** The place after the first {@code records} entries. */
  public RunPosition locate(long records) {
    if (records == size()) {
      return run.end();
    }
    RunPosition indexEntry = run.indexEntryAtOrBefore(records);
    cursor.seek(indexEntry.offset());
    long recordBytes = indexEntry.recordBytes();
    for (long passed = indexEntry.records(); passed < records; passed++) {
      cursor.advance();
      recordBytes += cursor.recordLength();
    }
    return new RunPosition(records, cursor.nextOffset(), recordBytes);
  }
}
