package dev.shardsort.record;

import dev.shardsort.support.bytes.ByteSink;

/** The record on which a reader stands. */
public interface CurrentRecord {
  int recordLength();

  /** Copies the record, in one write or several. */
  void writeRecord(ByteSink out);

  /** Its {@link Spelling}, if the ordering has one; else 0. */
  int spelling();

  /** How many other records it stands for, which had the same key. */
  default int duplicates() {
    return 0;
  }

  /** The size of those. */
  default int duplicateBytes() {
    return 0;
  }
}
