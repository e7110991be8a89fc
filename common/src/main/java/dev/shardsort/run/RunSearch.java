package dev.shardsort.run;

import dev.shardsort.key.Ordering;

/** Random access to a run, for one thread: a binary search of its marks, then a short walk. */
public final class RunSearch implements SortedKeys<byte[]> {
  /** A probe of a mark wants one entry, so it reads little. */
  private static final int READ_BYTES = 512;

  private final Run run;
  private final int keyLimitBytes;
  private final Cursor cursor;

  /** Keys that {@link #keyAt} returns are cut to {@code keyLimitBytes}. */
  public RunSearch(Run run, Ordering ordering, int keyLimitBytes) {
    this.run = run;
    this.keyLimitBytes = keyLimitBytes;
    this.cursor = new Cursor(Extent.of(run.tape()), ordering, READ_BYTES);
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
    int high = run.markCount();
    while (low < high) {
      int middle = (low + high) >>> 1;
      cursor.seek(run.mark(middle).offset());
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
    Position mark = run.mark(low - 1);
    cursor.seek(mark.offset());
    long count = mark.records();
    while (cursor.advance() && cursor.compareKey(key) < bound) {
      count++;
    }
    return count;
  }

  /** The place after the first {@code records} entries. */
  public Position locate(long records) {
    if (records == size()) {
      return run.end();
    }
    Position mark = run.markAtOrBefore(records);
    cursor.seek(mark.offset());
    long recordBytes = mark.recordBytes();
    for (long passed = mark.records(); passed < records; passed++) {
      cursor.advance();
      recordBytes += cursor.recordLength();
    }
    return new Position(records, cursor.nextOffset(), recordBytes);
  }
}
