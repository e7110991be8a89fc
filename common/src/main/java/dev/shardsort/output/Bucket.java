package dev.shardsort.output;

import dev.shardsort.record.BucketBounds;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;

/**
 * A bucket, as its writer knows it.
 *
 * @param bytes the size of its own records; 0 if that is not known
 */
public record Bucket(int number, BucketBounds bounds, long bytes) {
  /** The one bucket of a merge. */
  public static final Bucket ONLY = new Bucket(0, BucketBounds.ALL, 0);

  /** Large enough to hide a system call, small enough to stay in cache. */
  private static final int BUFFER_BYTES = 1 << 18;

  /** Gathers its records into large writes. Records that come from pipes do not wait as long. */
  public ByteWriter buffering(ByteSink sink) {
    return new ByteWriter(sink, (int) Math.min(BUFFER_BYTES, bytes > 0 ? bytes : BUFFER_BYTES / 4));
  }
}
