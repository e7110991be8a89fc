package dev.shardsort.run;

import dev.shardsort.storage.ByteSink;

/** The record on which a reader stands. */
public interface CurrentRecord {
  int recordLength();

  /** Copies the record, in one write or several. */
  void writeRecord(ByteSink out);
}
