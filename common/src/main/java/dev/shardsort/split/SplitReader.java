package dev.shardsort.split;

import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import java.util.function.Consumer;

/** Reads the records of one split in order, a batch at a time. */
public interface SplitReader extends AutoCloseable {
  /**
   * Hands the next batch to the consumer, which may change it but must not keep it. Returns false
   * if there is none.
   *
   * @param buffer the same in every call
   */
  boolean read(BatchBuffer buffer, Consumer<RecordBatch> consumer);

  /** Of all batches so far. */
  ReadStatistics statistics();

  @Override
  default void close() {}
}
