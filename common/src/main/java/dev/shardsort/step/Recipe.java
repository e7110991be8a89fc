package dev.shardsort.step;

import dev.shardsort.Baseline;
import dev.shardsort.Format;
import dev.shardsort.Settings;
import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
import dev.shardsort.format.Dialect;
import dev.shardsort.format.FixedRecords;
import dev.shardsort.format.Lines;
import dev.shardsort.format.RecordFormat;
import dev.shardsort.format.Rows;
import dev.shardsort.key.LineOrder;
import dev.shardsort.key.Ordering;
import dev.shardsort.table.CellType;
import dev.shardsort.table.ConvertedLines;
import dev.shardsort.table.RowKey;
import dev.shardsort.table.TextKeys;
import java.util.List;
import java.util.Optional;

/**
 * What a job's records are and how they are sorted. Every worker derives the same from the options.
 */
public record Recipe(RecordFormat format, Ordering ordering, Baseline baseline, Emission emission) {
  /** Reads the options, refusing those that contradict each other. */
  public static Recipe of(SortOptions options) {
    Emission emission = Emission.of(options);
    Optional<Integer> recordSize = options.get(Settings.RECORD_SIZE);
    if (recordSize.isPresent()) {
      int size = recordSize.get();
      return new Recipe(
          new FixedRecords(size), binaryKey(size, options), options.baseline(), emission);
    }
    if (options.has(Settings.KEY_SIZE) || options.has(Settings.KEY_OFFSET)) {
      throw SortException.usage("--key-size and --key-offset need --record-size");
    }
    checkTable(options);
    Optional<Dialect> detected = options.get(Settings.DIALECT);
    if (detected.isEmpty()) {
      Lines lines = new Lines((byte) (options.is(Settings.ZERO_TERMINATED) ? 0 : '\n'));
      return new Recipe(lines, lineOrder(options), options.baseline(), emission);
    }
    Dialect dialect = detected.get();
    Ordering ordering =
        dialect.format() == Format.LINES
            ? ConvertedLines.ordering(dialect, lineOrder(options))
            : RowKey.ordering(dialect, options);
    return new Recipe(new Rows(dialect), ordering, options.baseline(), emission);
  }

  /** Step 3 for this job. */
  public List<Tagged<byte[]>> splitters(Sample sample, List<Tagged<byte[]>> keys) {
    return emission.adjust(Splitters.choose(sample, keys, ordering::compare));
  }

  private static Ordering lineOrder(SortOptions options) {
    return LineOrder.of(options, () -> TextKeys.of(CellType.TEXT, options.locale()));
  }

  private static void checkTable(SortOptions options) {
    if (options.has(Settings.BY) && !options.isTable()) {
      throw SortException.usage("--by needs a table; lines have -k");
    }
    if (options.isTable()
        && (!LineOrder.keys(options).isEmpty() || options.is(Settings.ZERO_TERMINATED))) {
      throw SortException.usage(
          "a table goes with neither -k, -z nor flags such as -n; use --by COLUMN:TYPE");
    }
    if (options.isTable() && "\"\r\n".indexOf(LineOrder.separator(options)) >= 0) {
      throw SortException.usage("a quote or a line end cannot separate cells");
    }
    if (!options.isTable()
        && (options.has(Settings.DATE_FORMAT) || options.has(Settings.DECIMAL))) {
      throw SortException.usage("--date-format and --decimal need --by");
    }
  }

  private static Ordering binaryKey(int recordSize, SortOptions options) {
    if (!LineOrder.keys(options).isEmpty()
        || options.is(Settings.ZERO_TERMINATED)
        || options.is(Settings.COUNT)
        || options.isTable()
        || options.has(Settings.HEADER)
        || options.has(Settings.LOCALE)) {
      throw SortException.usage(
          "--record-size orders bytes, so it goes with no option for text, nor with --count");
    }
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
    return Ordering.ofBytes(offset, recordSize - offset - size, options.is(Settings.REVERSE));
  }
}
