package dev.shardsort.record;

import dev.shardsort.support.bytes.ByteWriter;

/** Records in order, which their reader pulls one at a time. A group is the records of one key. */
public interface RecordCursor {
  /** Moves to the next record, if there is one. */
  boolean next();

  SortedRecord record();

  /** Whether the record is the first of its group. */
  boolean startsGroup();

  /** Writes all records, of which none has been pulled yet. */
  default void writeAll(ByteWriter out) {
    while (next()) {
      record().writeRecord(out);
    }
  }

  /** Says that no more will be pulled. */
  default void stop() {}
}
