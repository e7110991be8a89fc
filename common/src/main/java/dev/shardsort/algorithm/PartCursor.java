package dev.shardsort.algorithm;

import dev.shardsort.record.Amount;
import dev.shardsort.record.EvenParts;
import dev.shardsort.record.ForwardingCursor;
import dev.shardsort.record.RecordCursor;

/**
 * The records of a bucket that lie in its range of parts. The others are also in a neighbouring
 * bucket, which writes them.
 */
final class PartCursor extends ForwardingCursor {
  private final EvenParts parts;
  private final long start;
  private final long end;
  private long position;
  private int part;
  private long partEnd;
  private boolean startsPart;
  private long records;
  private long bytes;

  /** {@code before} are the sorted records before the cursor's first. */
  PartCursor(RecordCursor sorted, EvenParts.Range range, Amount before) {
    super(sorted);
    this.parts = range.parts();
    this.start = parts.start(range.from());
    this.end = parts.start(range.to());
    this.position = parts.positionAfter(before);
    this.part = range.from();
    this.partEnd = start;
  }

  @Override
  public boolean next() {
    while (position < end && sorted.next()) {
      long at = position;
      int length = sorted.record().recordLength();
      position += parts.byBytes() ? length : 1;
      if (at >= start) {
        startsPart = at >= partEnd;
        while (at >= partEnd) {
          partEnd = parts.start(++part);
        }
        records++;
        bytes += length;
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean startsPart() {
    return startsPart;
  }

  /** The records that it has shown. */
  Amount passed() {
    return new Amount(records, bytes);
  }
}
