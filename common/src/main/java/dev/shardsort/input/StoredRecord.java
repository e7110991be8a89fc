package dev.shardsort.input;

import dev.shardsort.record.CurrentRecord;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;

/** One long record and its key, on a tape. */
final class StoredRecord implements CurrentRecord, AutoCloseable {
  private final Tape body;
  private final ByteSource key;
  private final int recordFrom;
  private final int spelling;

  /** Copies the first record of a batch. */
  StoredRecord(RecordBatch batch, int spelling, PageStore store, Cancellation cancellation) {
    int from = batch.bodyFrom(0);
    this.body = new Tape(store);
    ByteWriter writer = body.writer(cancellation);
    writer.write(batch.bytes(), from, batch.to(0) - from);
    writer.finish();
    this.key = body.slice(batch.keyFrom(0) - from, batch.keyTo(0) - from);
    this.recordFrom = batch.encodedLength(0);
    this.spelling = spelling;
  }

  ByteSource key() {
    return key;
  }

  @Override
  public int recordLength() {
    return (int) body.length() - recordFrom;
  }

  @Override
  public void writeRecord(ByteSink out) {
    body.copyTo(recordFrom, body.length(), out);
  }

  @Override
  public int spelling() {
    return spelling;
  }

  @Override
  public void close() {
    body.close();
  }
}
