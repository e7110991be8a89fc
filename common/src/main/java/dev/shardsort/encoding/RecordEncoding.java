package dev.shardsort.encoding;

import dev.shardsort.record.Amount;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;

/**
 * How sorted records become the bytes between a file's preamble and its postamble. It travels to
 * workers.
 */
public interface RecordEncoding {
  /**
   * How many records it encodes together, so that a bucket should have whole multiples of them. 0
   * if it writes each as it is.
   */
  long blockRecords();

  /** The most bytes that it makes of these records. */
  long mostBytes(Amount records);

  Encoder newEncoder(ByteWriter out, JobResources resources, Cancellation cancellation);

  /** For one file. */
  Trailer newTrailer(JobResources resources);

  /** Encodes stretches of records, one after another. */
  interface Encoder extends AutoCloseable {
    void add(SortedRecord record);

    /** Pulls all the records of a stretch, and then holds as little memory as it can. */
    void addAll(RecordCursor records);

    /**
     * Writes what it still holds of the stretch, and returns what the trailer must know of that.
     */
    byte[] finish();

    @Override
    default void close() {}
  }

  /** What follows the records of a file, and describes them. */
  interface Trailer {
    /** Takes what an encoder has said of the next stretch. */
    default void add(byte[] summary) {}

    default void writeTo(ByteSink file) {}
  }
}
