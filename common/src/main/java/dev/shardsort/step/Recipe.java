package dev.shardsort.step;

import dev.shardsort.Baseline;
import dev.shardsort.format.FixedRecords;
import dev.shardsort.key.LineOrder;
import dev.shardsort.format.Lines;
import java.util.List;
import java.util.Optional;
import dev.shardsort.key.Ordering;
import dev.shardsort.format.RecordFormat;
import dev.shardsort.Settings;
import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
/** What a job's records are and how they are sorted. Every worker derives the same from the options. */
public record Recipe(RecordFormat format, Ordering ordering, Baseline baseline, Emission emission) {
  /** Reads the options, refusing those that contradict each other. */
  public static Recipe of(SortOptions options) {
    Emission emission = Emission.of(options);
    Optional<Integer> recordSize = options.get(Settings.RECORD_SIZE);
    if (recordSize.isPresent()) {
      int size = recordSize.get();
      return new Recipe(new FixedRecords(size), binaryKey(size, options), options.baseline(), emission);
    }
    if (options.has(Settings.KEY_SIZE) || options.has(Settings.KEY_OFFSET)) {
      throw SortException.usage("--key-size and --key-offset need --record-size");
    }
    Lines lines = new Lines((byte) (options.is(Settings.ZERO_TERMINATED) ? 0 : '\n'));
    return new Recipe(lines, LineOrder.of(options), options.baseline(), emission);
  }

  /** Step 3 for this job. */
  public List<Tagged<byte[]>> splitters(Sample sample, List<Tagged<byte[]>> keys) {
    return emission.adjust(Splitters.choose(sample, keys, ordering::compare));
  }

  private static Ordering binaryKey(int recordSize, SortOptions options) {
    if (!LineOrder.keys(options).isEmpty() || options.is(Settings.ZERO_TERMINATED) || options.is(Settings.COUNT)) {
      throw SortException.usage("--record-size orders bytes, so it goes with no option for text, nor with --count");
    }
    int offset = options.get(Settings.KEY_OFFSET).orElse(0);
    int size = options.get(Settings.KEY_SIZE).orElse(Math.max(1, recordSize - offset));
    if (size > recordSize - offset) {
      throw SortException.usage(
          "a --key-size of " + size + " at --key-offset " + offset + " does not fit a --record-size of " + recordSize);
    }
    return Ordering.ofBytes(offset, recordSize - offset - size, options.is(Settings.REVERSE));
  }
}
