package dev.shardsort.output;

import dev.shardsort.record.Amount;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;

/**
 * A bucket's place among the sorted records, before any reducer has seen them.
 *
 * @param before the records of all earlier buckets
 * @param bytes the size of its own records; 0 if that is not known
 */
public record Bucket(int number, Amount before, long bytes) {
  /** The one bucket of a merge. */
  public static final Bucket ONLY = new Bucket(0, Amount.NONE, 0);

  /** Large enough to hide a system call, small enough to stay in cache. */
  private static final int BUFFER_BYTES = 1 << 18;

  /** Gathers its records into large writes. Records that come from pipes do not wait as long. */
  public ByteWriter buffering(ByteSink sink) {
    return new ByteWriter(sink, (int) Math.min(BUFFER_BYTES, bytes > 0 ? bytes : BUFFER_BYTES / 4));
  }
}
