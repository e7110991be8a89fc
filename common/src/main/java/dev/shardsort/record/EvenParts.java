package dev.shardsort.record;

import dev.shardsort.support.bytes.Proportion;

/**
 * A division of the sorted records into even parts. A record belongs to the part in which it
 * starts.
 *
 * @param byBytes whether positions count bytes, and not records
 * @param total where the last part ends
 */
public record EvenParts(boolean byBytes, long total, int count) {
  /**
   * Some parts in a row, which one bucket writes. Its blocks have a few more records at each end.
   */
  public record Range(EvenParts parts, int from, int to) {}

  /** Parts of exactly so many records, of which the last may have fewer. */
  public static EvenParts ofSize(long partRecords, long records) {
    int count = Math.toIntExact((records + partRecords - 1) / partRecords);
    return new EvenParts(false, count * partRecords, count);
  }

  /** Where a part starts. */
  public long start(int part) {
    return Proportion.of(total, part, count);
  }

  /** The position after some records. */
  public long positionAfter(Amount records) {
    return byBytes ? records.bytes() : records.records();
  }
}
