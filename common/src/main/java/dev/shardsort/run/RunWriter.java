package dev.shardsort.run;

import dev.shardsort.kernel.Batch;
import dev.shardsort.key.Ordering;
import dev.shardsort.storage.ByteWriter;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import java.util.Arrays;

/** Writes records, which must come in order, as a {@link Run}. */
public final class RunWriter implements EntrySink {
  /** When a run has this many marks every other one goes, so its index never grows with it. */
  private static final int MAX_MARKS = 1024;

  private static final int FIRST_STRIDE = 16;

  private final boolean encoded;
  private final Tape tape;
  private final ByteWriter out;
  private final long[] marks = new long[2 * MAX_MARKS];
  private int markCount;
  private long stride = FIRST_STRIDE;
  private long records;
  private long recordBytes;

  public RunWriter(Ordering ordering, PageStore store, Cancellation cancellation) {
    encoded = ordering.isEncoded();
    tape = new Tape(store);
    out = tape.writer(cancellation);
  }

  /** Appends the records of a batch in the given order. */
  public void addAll(Batch batch, int[] order) {
    for (int i = 0; i < batch.count(); i++) {
      add(batch, order[i]);
    }
  }

  @Override
  public void accept(Cursor entry, boolean repeatsKey) {
    begin(entry.encodedLength(), entry.recordLength());
    entry.writeBody(0, out);
  }

  public Run finish() {
    out.finish();
    Position end = new Position(records, out.position(), recordBytes);
    return new Run(tape, end, stride, Arrays.copyOf(marks, 2 * markCount));
  }

  private void add(Batch batch, int record) {
    begin(batch.encodedLength(record), batch.to(record) - batch.recordFrom(record));
    out.write(batch.bytes(), batch.bodyFrom(record), batch.to(record) - batch.bodyFrom(record));
  }

  private void begin(int encodedLength, int recordLength) {
    if ((records & (stride - 1)) == 0) {
      mark();
    }
    records++;
    recordBytes += recordLength;
    out.writeVarint(encodedLength + recordLength);
    if (encoded) {
      out.writeVarint(encodedLength);
    }
  }

  private void mark() {
    if (markCount == MAX_MARKS) {
      markCount /= 2;
      stride *= 2;
      for (int i = 0; i < markCount; i++) {
        System.arraycopy(marks, 4 * i, marks, 2 * i, 2);
      }
    }
    marks[2 * markCount] = out.position();
    marks[2 * markCount + 1] = recordBytes;
    markCount++;
  }
}
