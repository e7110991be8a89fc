package dev.shardsort.algorithm;

import dev.shardsort.algorithm.run.EntrySink;
import dev.shardsort.algorithm.run.RunCursor;
import dev.shardsort.record.CurrentRecord;
import dev.shardsort.record.OutputFilter;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import org.jspecify.annotations.Nullable;

/** Writes records that come in order, as an {@link OutputFilter} asks, and counts all that came. */
public final class FilteredWriter implements EntrySink {
  /** More than any format adds to a record for its count. */
  private static final int MAX_COUNT_BYTES = 80;

  private final SortSpec spec;
  private final OutputFilter filter;
  private final ByteWriter out;
  private final PageStore store;
  private long records;
  private long recordBytes;
  private long emitted;
  private final DuplicateAudit audit;
  private final long partBytes;
  private long partStart;
  private long partRecords;

  // A count is written before its record, so the first record of a key waits here until the last.
  private final KeyBuffer held = new KeyBuffer();
  private @Nullable Tape heldOnTape;
  private long heldCount;

  public FilteredWriter(SortSpec spec, OutputFilter filter, ByteWriter out, PageStore store) {
    this.spec = spec;
    this.filter = filter;
    this.out = out;
    this.store = store;
    this.audit = new DuplicateAudit(spec.ordering());
    this.partBytes = out.partBytes();
  }

  @Override
  public void accept(RunCursor entry, boolean repeatsKey) {
    add(entry, repeatsKey);
  }

  /** Takes the next record. */
  public void add(CurrentRecord record, boolean repeatsKey) {
    long copies = 1L + record.duplicates();
    records += copies;
    recordBytes += (long) record.recordLength() + record.duplicateBytes();
    if (repeatsKey && filter.onePerKey()) {
      heldCount += heldCount > 0 ? copies : 0;
      if (emitted <= filter.limit()) {
        audit.drop(record);
      }
    } else if (filter.counts()) {
      release();
      hold(record);
    } else if (emitted++ < filter.limit()) {
      makeRoom(record.recordLength());
      record.writeRecord(out);
      if (filter.onePerKey()) {
        audit.keep(record);
      }
    }
  }

  /** Whether no further record can change the output. */
  public boolean isSatisfied() {
    return emitted >= filter.limit() && heldCount == 0;
  }

  /** Finishes the output, and returns what came in. */
  public Merge.Totals finish() {
    release();
    endPart();
    out.finish();
    return new Merge.Totals(records, recordBytes, audit.result());
  }

  /** Starts another part if a record of this size would overfill the present one. */
  private void makeRoom(long length) {
    if (out.position() - partStart + length > partBytes) {
      endPart();
    }
    partRecords++;
  }

  private void endPart() {
    if (partRecords > 0) {
      out.endPart(partRecords);
      partStart = out.position();
      partRecords = 0;
    }
  }

  private void hold(CurrentRecord record) {
    if (emitted++ >= filter.limit()) {
      return;
    }
    heldCount = 1L + record.duplicates();
    audit.keep(record);
    if (record.recordLength() <= PageStore.PAGE_BYTES) {
      held.truncate(0);
      record.writeRecord((bytes, offset, length) -> held.put(bytes, offset, offset + length));
    } else {
      heldOnTape = new Tape(store);
      ByteWriter writer = heldOnTape.writer(new Cancellation());
      record.writeRecord(writer);
      writer.finish();
    }
  }

  private void release() {
    if (heldCount == 0) {
      return;
    }
    ByteSource record = heldOnTape != null ? heldOnTape : ByteSource.of(held.toArray());
    makeRoom(record.length() + MAX_COUNT_BYTES);
    spec.format().writeCounted(heldCount, record, out);
    heldCount = 0;
    if (heldOnTape != null) {
      heldOnTape.close();
      heldOnTape = null;
    }
  }
}
