package dev.shardsort.record;

import dev.shardsort.record.key.Spelling;
import dev.shardsort.support.bytes.ByteSink;

/** The record on which a {@link RecordCursor} stands. It is valid until the cursor moves. */
public interface SortedRecord {
  int recordLength();

  /** Copies the record, in one write or several. */
  void writeRecord(ByteSink out);

  /** The first bytes of its key, or all. A record that a reducer has made has none. */
  default byte[] copyKey(int maxBytes) {
    return new byte[0];
  }

  /** Its {@link Spelling}, if the ordering has one; else 0. */
  default int spelling() {
    return 0;
  }

  /** How many other records it stands for, which had the same key. */
  default int duplicates() {
    return 0;
  }

  /** How often it stands in the output, one after another. */
  default int copies() {
    return 1;
  }
}
