package dev.shardsort.input;

import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.split.SplitReader;
import java.util.function.LongFunction;
import java.util.function.ToLongBiFunction;

/** A job's files, of any format, once they have been looked at. */
public interface OpenInput {
  /** How a job wants its input. A format that is not flat always gives ranges. */
  enum Access {
    /** In ranges, which any node can read at any time. */
    RANGES,
    /** In ranges if that needs no copy, and else as streams. */
    WITHOUT_COPY,
    /** As streams, in this process. */
    STREAMS
  }

  /**
   * A reader that can name its records as a user counts them.
   *
   * @param numbers for a batch's consumer: the line or the row on which one of its records starts
   * @param places names the place of a bad record
   */
  record NumberedReader(
      SplitReader reader,
      ToLongBiFunction<RecordBatch, Integer> numbers,
      LongFunction<String> places) {}

  Detection detected();

  SplitSource splits(SortSpec spec, Access access);

  /**
   * For a check: reads one of the sources in this thread. {@code place} is after all that has been
   * read before.
   */
  NumberedReader read(int source, SortSpec spec, long place);
}
