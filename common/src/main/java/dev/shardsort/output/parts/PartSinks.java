package dev.shardsort.output.parts;

import dev.shardsort.support.bytes.ByteSink;

/** Where the parts of one bucket go, in their order. */
@FunctionalInterface
public interface PartSinks extends AutoCloseable {
  /** Takes the bytes of the next part. */
  ByteSink create(String name);

  /** Sends all parts to one sink. The end of a part does not wait for it. */
  static PartSinks joinedIn(ByteSink sink) {
    return new PartSinks() {
      @Override
      public ByteSink create(String name) {
        return (bytes, offset, length) -> sink.write(bytes, offset, length);
      }

      @Override
      public void finish() {
        sink.finish();
      }
    };
  }

  /**
   * Says that there are no more, and waits until all are stored. It may wait for earlier buckets.
   */
  default void finish() {}

  @Override
  default void close() {}
}
