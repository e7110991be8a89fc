package dev.shardsort.algorithm.run;

import dev.shardsort.record.Amount;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * Writes records, which must come in order, as a {@link SortedRun}. An entry is the length of a
 * body, that of its encoded key if any, and the body. No body is empty, so a 0 can say that the
 * number and size of the record's duplicates come first. A size of 0 says that they are copies,
 * which count as records of the run.
 */
public final class RunWriter {
  /** An index that reaches this size drops every second entry, so it does not grow with its run. */
  private static final int MAX_INDEX_ENTRIES = 1024;

  private static final int FIRST_STRIDE = 16;
  private static final int GROUP = 64;
  private static final int CACHE_LINE_BYTES = 64;

  private final boolean encoded;
  private final Tape tape;
  private final ByteWriter out;
  private final long[] index = new long[SortedRun.INDEX_WORDS * MAX_INDEX_ENTRIES];
  private int indexSize;
  private long stride = FIRST_STRIDE;

  /** Keeping what was fetched stops the compiler from dropping the reads. */
  @SuppressWarnings("unused")
  private int fetched;

  private long entries;
  private long records;
  private long recordBytes;
  private long duplicateRecords;
  private long duplicateRecordBytes;

  public RunWriter(Ordering ordering, PageStore store, Cancellation cancellation) {
    encoded = ordering.isEncoded();
    tape = new Tape(store);
    out = tape.writer(cancellation);
  }

  /** Appends the records of a batch that stand first in {@code order}. */
  public void addAll(RecordBatch batch, int[] order, int count) {
    for (int from = 0; from < count; from += GROUP) {
      int to = Math.min(count, from + GROUP);
      fetch(batch, order, from, to);
      addRange(batch, order, from, to);
    }
  }

  /**
   * Reads a byte of each cache line at a record's start, and its last, so that the waits for memory
   * overlap.
   */
  private void fetch(RecordBatch batch, int[] order, int from, int to) {
    byte[] bytes = batch.bytes();
    int any = 0;
    for (int i = from; i < to; i++) {
      int first = batch.bodyFrom(order[i]);
      int last = batch.to(order[i]) - 1;
      any |=
          bytes[first]
              | bytes[Math.min(last, first + CACHE_LINE_BYTES)]
              | bytes[Math.min(last, first + 2 * CACHE_LINE_BYTES)]
              | bytes[last];
    }
    fetched = any;
  }

  private void addRange(RecordBatch batch, int[] order, int from, int to) {
    for (int i = from; i < to; i++) {
      add(batch, order[i]);
    }
  }

  /** Appends the entry that a cursor stands on. */
  public void add(SortedRecord entry) {
    begin(
        entry.encodedLength(),
        entry.recordLength(),
        entry.duplicates() + entry.copies() - 1,
        entry.duplicateBytes());
    entry.writeBody(out);
  }

  /** The entries so far, with the duplicates that they stand for. */
  public Amount written() {
    return new Amount(records + duplicateRecords, recordBytes + duplicateRecordBytes);
  }

  /**
   * For a run that is read while it is written. {@code more} adds entries and then calls {@link
   * #flush}.
   */
  public RunSlice growing(BooleanSupplier more) {
    return RunSlice.once(tape, more);
  }

  public void flush() {
    out.flush();
  }

  public SortedRun finish() {
    out.finish();
    RunPosition end = new RunPosition(records, out.position(), recordBytes);
    return new SortedRun(tape, end, Arrays.copyOf(index, SortedRun.INDEX_WORDS * indexSize));
  }

  public void add(RecordBatch batch, int record) {
    begin(
        batch.encodedLength(record),
        batch.to(record) - batch.recordFrom(record),
        batch.duplicates(record),
        batch.duplicatesAreCopies() ? 0 : batch.duplicateBytes(record));
    out.write(batch.bytes(), batch.bodyFrom(record), batch.to(record) - batch.bodyFrom(record));
  }

  private void begin(int encodedLength, int recordLength, int duplicates, int duplicateBytes) {
    if ((entries++ & (stride - 1)) == 0) {
      addIndexEntry();
    }
    records++;
    recordBytes += recordLength;
    if (duplicates > 0) {
      addDuplicates(recordLength, duplicates, duplicateBytes);
    }
    out.writeVarint(encodedLength + recordLength);
    if (encoded) {
      out.writeVarint(encodedLength);
    }
  }

  private void addDuplicates(int recordLength, int duplicates, int duplicateBytes) {
    if (duplicateBytes == 0) {
      records += duplicates;
      recordBytes += (long) duplicates * recordLength;
    } else {
      duplicateRecords += duplicates;
      duplicateRecordBytes += duplicateBytes;
    }
    out.writeVarint(0);
    out.writeVarint(duplicates);
    out.writeVarint(duplicateBytes);
  }

  private void addIndexEntry() {
    int words = SortedRun.INDEX_WORDS;
    if (indexSize == MAX_INDEX_ENTRIES) {
      indexSize /= 2;
      stride *= 2;
      for (int i = 0; i < indexSize; i++) {
        System.arraycopy(index, 2 * words * i, index, words * i, words);
      }
    }
    index[words * indexSize] = records;
    index[words * indexSize + 1] = out.position();
    index[words * indexSize + 2] = recordBytes;
    indexSize++;
  }
}
