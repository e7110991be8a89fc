package dev.shardsort.record;

import dev.shardsort.support.bytes.ByteWriter;

/** Records in order, which their reader pulls one at a time. */
public interface RecordCursor {
  /** Moves to the next record, if there is one. */
  boolean next();

  SortedRecord record();

  /** Whether the record is the first with its key. */
  boolean startsKey();

  /** Writes all records, of which none has been pulled yet. */
  default void writeAll(ByteWriter out) {
    while (next()) {
      record().writeRecord(out);
    }
  }

  /** Whether the record is the first of one of the output's {@link EvenParts}. */
  default boolean startsPart() {
    return false;
  }
}
