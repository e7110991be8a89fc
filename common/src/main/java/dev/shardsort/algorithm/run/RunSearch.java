package dev.shardsort.algorithm.run;

import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.support.bytes.Bisection;
import java.util.function.Predicate;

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
        new RunCursor(new RunSlice(run.tape(), 0, run.tape().length(), 0, 0), ordering, READ_BYTES);
  }

  @Override
  public long size() {
    return run.end().records();
  }

  @Override
  public byte[] keyAt(long position) {
    return recordAt(position).copyKey(keyLimitBytes);
  }

  /** It is valid until the next search. */
  public SortedRecord recordAt(long position) {
    locate(position);
    return cursor;
  }

  @Override
  public long countBefore(byte[] key, boolean orEqual) {
    int bound = orEqual ? 1 : 0;
    return countLeading(entry -> entry.compareKey(key) < bound);
  }

  /** How many records pass a test. Those that do must all come first. */
  public long countLeading(Predicate<RunCursor> passes) {
    int before = Bisection.countLeading(run.indexSize(), i -> passes.test(indexed(i)));
    if (before == 0) {
      return 0;
    }
    RunPosition indexEntry = run.indexEntry(before - 1);
    cursor.seek(indexEntry.offset());
    long count = indexEntry.records();
    while (cursor.advance() && passes.test(cursor)) {
      count += cursor.copies();
    }
    return count;
  }

  private RunCursor indexed(int indexEntry) {
    cursor.seek(run.indexEntry(indexEntry).offset());
    cursor.advance();
    return cursor;
  }

  /** The place before the entry that has this record, or the run's end. */
  public RunPosition locate(long record) {
    if (record == size()) {
      return run.end();
    }
    RunPosition indexEntry = run.indexEntryAtOrBefore(record);
    long records = indexEntry.records();
    long offset = indexEntry.offset();
    long recordBytes = indexEntry.recordBytes();
    cursor.seek(offset);
    while (cursor.advance() && records + cursor.copies() <= record) {
      records += cursor.copies();
      recordBytes += (long) cursor.copies() * cursor.recordLength();
      offset = cursor.nextOffset();
    }
    return new RunPosition(records, offset, recordBytes);
  }

  /** The place after the entry that {@link #locate} has just found. */
  public RunPosition after(RunPosition located) {
    return new RunPosition(
        located.records() + cursor.copies(),
        cursor.nextOffset(),
        located.recordBytes() + (long) cursor.copies() * cursor.recordLength());
  }
}
