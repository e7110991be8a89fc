package dev.shardsort.output;

import dev.shardsort.support.bytes.ByteSink;

/** Where the parts of one bucket go, in their order. */
@FunctionalInterface
public interface PartSinks extends AutoCloseable {
  /** Takes the bytes of the next part. */
  ByteSink create(String name);

  /**
   * Says that there are no more, and waits until all are stored. It may wait for earlier buckets.
   */
  default void finish() {}

  @Override
  default void close() {}
}
