package dev.shardsort.output;

import dev.shardsort.record.RecordCursor;

/** Writes one bucket. */
public interface RecordWriter extends AutoCloseable {
  /** Pulls all records. */
  void write(RecordCursor records);

  /**
   * Does what is left to bring them into the output. It may wait for other buckets, so it should
   * hold no core.
   */
  Fragment finish();

  @Override
  void close();
}
