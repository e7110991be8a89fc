package dev.shardsort.step;

import dev.shardsort.Baseline;
import dev.shardsort.Settings;
import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
import dev.shardsort.format.FixedRecords;
import dev.shardsort.format.Lines;
import dev.shardsort.format.RecordFormat;
import dev.shardsort.key.Ordering;
import java.util.Optional;

/**
 * What a job's records are and how they are sorted. Every worker derives the same from the options.
 */
public record Recipe(RecordFormat format, Ordering ordering, Baseline baseline) {
  /** Reads the options, refusing those that contradict each other. */
  public static Recipe of(SortOptions options) {
    Optional<Integer> recordSize = options.get(Settings.RECORD_SIZE);
    if (recordSize.isPresent()) {
      int size = recordSize.get();
      return new Recipe(new FixedRecords(size), binaryKey(size, options), options.baseline());
    }
    if (options.has(Settings.KEY_SIZE) || options.has(Settings.KEY_OFFSET)) {
      throw SortException.usage("--key-size and --key-offset need --record-size");
    }
    return new Recipe(new Lines((byte) '\n'), new Ordering(0, 1), options.baseline());
  }

  private static Ordering binaryKey(int recordSize, SortOptions options) {
    int offset = options.get(Settings.KEY_OFFSET).orElse(0);
    int size = options.get(Settings.KEY_SIZE).orElse(Math.max(1, recordSize - offset));
    if (size > recordSize - offset) {
      throw SortException.usage(
          "a --key-size of "
              + size
              + " at --key-offset "
              + offset
              + " does not fit a --record-size of "
              + recordSize);
    }
    return new Ordering(offset, recordSize - offset - size);
  }
}
