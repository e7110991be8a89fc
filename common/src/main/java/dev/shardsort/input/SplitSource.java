package dev.shardsort.input;

import dev.shardsort.record.ReadStatistics;
import dev.shardsort.split.InputBytes;
import dev.shardsort.split.InputSplit;
import dev.shardsort.support.bytes.ByteSource;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongUnaryOperator;

/**
 * A job's input as its owner has it: files, pipes, archives, objects and uploads alike, as splits.
 */
public interface SplitSource extends InputBytes {
  /**
   * Hands over every split, in the input's order, as soon as it is known. After a pass that only
   * samples, it is called again.
   *
   * @param workers if they share the storage, they do the reading that this takes
   */
  void split(Optional<InputWorkers> workers, SplitConsumer splits);

  /** For a merge: one split for each of the user's inputs. */
  List<InputSplit> eachInput(Optional<InputWorkers> workers);

  /**
   * After {@link #eachInput}: cuts all inputs at the same keys, so that workers can share their
   * merge. It gives the ranges of each bucket, or nothing if that would not pay or would change the
   * result.
   *
   * @param byGroups whether a group must stay in one bucket
   * @param buckets may change the number of buckets that the merge alone would choose
   */
  default Optional<List<List<InputSplit>>> cutRuns(
      InputWorkers workers, boolean byGroups, LongUnaryOperator buckets) {
    return Optional.empty();
  }

  /**
   * Once it has been split: the size of its records, if anything is known of that before they are
   * read. Those of a flat file are no larger.
   */
  OptionalLong recordBytes();

  /**
   * The bytes that workers in other processes may ask for, as far as they have arrived. Empty if
   * only this process can read the splits.
   */
  Optional<ByteSource> sharedBytes();

  /** Names the place of a bad or odd record by its file and line. */
  String describe(long place);

  /** The name of a file whose last record had no end, and proves to have been half written. */
  Optional<String> tornInput();

  /** Fails unless the readers have seen all that the inputs themselves say they hold. */
  void checkAccountedFor(ReadStatistics read);
}
