package dev.shardsort.worker;

import dev.shardsort.support.bytes.ByteSink;
import java.util.function.Supplier;

/** Where one attempt at a bucket writes. */
public interface BucketWriter extends AutoCloseable {
  /** Takes the bucket's records, and is then finished. */
  ByteSink sink();

  /** Does what is left to bring them into the output. It may wait for other buckets. */
  TaskResult.Written deliver();

  @Override
  default void close() {
    sink().close();
  }

  /** A writer whose sink does everything. */
  static BucketWriter of(ByteSink sink, Supplier<TaskResult.Written> written) {
    return new BucketWriter() {
      @Override
      public ByteSink sink() {
        return sink;
      }

      @Override
      public TaskResult.Written deliver() {
        return written.get();
      }
    };
  }
}
