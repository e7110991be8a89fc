package dev.shardsort.record;

import dev.shardsort.support.bytes.ByteSink;

/**
 * The record on which a {@link RecordCursor} stands, with the encoded part of its {@link Ordering
 * body}. It is valid until the cursor moves.
 */
public interface SortedRecord {
  int recordLength();

  /** Copies the record, in one write or several. */
  void writeRecord(ByteSink out);

  int encodedLength();

  /** Copies some of the encoded part, from its byte {@code from} on, to the start of an array. */
  void readEncoded(int from, byte[] target, int length);

  /** Copies the encoded part and then the record. */
  default void writeBody(ByteSink out) {
    byte[] encoded = new byte[encodedLength()];
    readEncoded(0, encoded, encoded.length);
    out.write(encoded);
    writeRecord(out);
  }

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

  /** The size of those records. */
  default int duplicateBytes() {
    return 0;
  }

  /** How often it stands in the output, one after another. */
  default int copies() {
    return 1;
  }
}
