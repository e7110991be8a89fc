package dev.shardsort.input;

import dev.shardsort.record.CurrentRecord;
import dev.shardsort.record.RecordLimits;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import org.jspecify.annotations.Nullable;

/**
 * One of the inputs of {@code -m}, standing on its next record. A record that is larger than the
 * input's share of memory waits on a tape, so only one such record is in memory at a time.
 */
public final class MergeInput implements AutoCloseable {
  private final RecordReader reader;
  private final Ordering ordering;
  private final PageStore store;
  private final Cancellation cancellation;
  private @Nullable StoredRecord stored;

  public MergeInput(
      RecordReader reader,
      Ordering ordering,
      long shareBytes,
      PageStore store,
      Cancellation cancellation) {
    this.reader = reader;
    this.ordering = ordering;
    this.store = store;
    this.cancellation = cancellation;
    reader.limitBuffer(shareBytes / RecordLimits.copies(ordering), store);
  }

  /** Moves to the next record, if there is one. */
  public boolean advance() {
    freeStored();
    if (!reader.advance()) {
      return false;
    }
    stored = reader.isOverLimit() ? reader.unload(store, cancellation) : null;
    return true;
  }

  public CurrentRecord record() {
    return stored != null ? stored : reader;
  }

  public byte[] copyKey() {
    if (stored == null) {
      return reader.copyKey();
    }
    store.makeRoom(key().length());
    byte[] key = new byte[(int) key().length()];
    key().read(0, key, 0, key.length);
    return key;
  }

  public int compareKey(byte[] key) {
    return stored == null ? reader.compareKey(key) : ordering.compare(key(), ByteSource.of(key));
  }

  public int compareKey(MergeInput other) {
    return stored == null && other.stored == null
        ? reader.compareKey(other.reader)
        : ordering.compare(key(), other.key());
  }

  @Override
  public void close() {
    freeStored();
    reader.close();
  }

  private ByteSource key() {
    return stored != null ? stored.key() : reader.key();
  }

  private void freeStored() {
    if (stored != null) {
      stored.close();
      stored = null;
    }
  }
}
