package dev.shardsort.output;

import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;

/** Lets several buckets be written at once, and the output still be Y_0, Y_1, and so on. */
@FunctionalInterface
public interface BucketOutput {
  /**
   * Takes the bytes of one bucket.
   *
   * @param offset the bytes in all earlier buckets
   */
  ByteSink bucket(int bucket, long offset, Cancellation cancellation);

  /**
   * Writes a file's buckets at their final offsets where those are known, and all others in turn.
   *
   * @param holdBytes how much a bucket may hold while it waits for its turn
   */
  static BucketOutput of(Output output, boolean offsetsKnown, long holdBytes) {
    if (output instanceof PartsOutput parts) {
      return (bucket, offset, cancellation) -> parts.bucket(bucket, cancellation);
    }
    if (offsetsKnown && output instanceof PositionalOutput file) {
      return (bucket, offset, cancellation) -> file.sinkAt(offset);
    }
    return new OrderedBucketOutput(output.sink(), holdBytes);
  }
}
