package dev.shardsort.record;

import static java.util.Objects.requireNonNull;

import dev.shardsort.Baseline;
import dev.shardsort.SortException;
import dev.shardsort.options.CellType;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Pass;
import dev.shardsort.options.Separator;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.format.FixedSizeFormat;
import dev.shardsort.record.format.FramedFormat;
import dev.shardsort.record.format.LineFormat;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.record.key.Findings;
import dev.shardsort.record.key.KeyLayout;
import dev.shardsort.record.key.LineOrdering;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.record.key.PosixLocale;
import dev.shardsort.record.table.ConvertedLines;
import dev.shardsort.record.table.RowKey;
import dev.shardsort.record.table.TextKeys;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a job's records are and how they are sorted. Every worker derives the same from the options
 * and the findings.
 *
 * @param outOfOrder what {@code -m} says of records that are not in order; null if it merges them
 *     in silence, as GNU sort does
 */
public record SortSpec(
    RecordFormat format,
    Ordering ordering,
    Baseline baseline,
    @Nullable Anomaly outOfOrder,
    Pass pass) {
  /** Refuses options that contradict each other. */
  public static void check(SortOptions options) {
    for (Pass pass : Pass.all(options)) {
      of(options, Findings.NONE, pass);
    }
  }

  /** Reads the options, refusing those that contradict each other. */
  public static SortSpec of(SortOptions options, Findings findings, Pass pass) {
    RecordFormat format = format(options, findings, pass);
    return new SortSpec(
        pass.isFirst() ? format : new FramedFormat(options.is(Settings.COUNT) ? null : format),
        ordering(options, findings, pass).with(KeyLayout.of(options, pass)),
        options.baseline(),
        options.isTable() ? Anomaly.outOfOrder(findings.columns()) : null,
        pass);
  }

  /** This spec, for reading what its own pass has kept. */
  public SortSpec ofKept() {
    return new SortSpec(new FramedFormat(format), ordering, baseline, outOfOrder, pass);
  }

  /** Whether only identical records have equal keys. */
  public boolean keyIsRecord() {
    return ordering.coversRecord()
        && ordering.skip() == 0
        && (ordering.trim() == 0 || format instanceof LineFormat);
  }

  private static RecordFormat format(SortOptions options, Findings findings, Pass pass) {
    checkParquet(options);
    Optional<Integer> recordSize = options.get(Settings.RECORD_SIZE);
    if (recordSize.isPresent()) {
      return new FixedSizeFormat(recordSize.get());
    }
    if (options.has(Settings.KEY_SIZE) || options.has(Settings.KEY_OFFSET)) {
      throw SortException.usage("--key-size and --key-offset need --record-size");
    }
    checkTable(options);
    checkRecords(options);
    // This would otherwise fail only later, in a task.
    PosixLocale.of(options);
    if (findings.binaryRows() != null) {
      return findings.binaryRows().format(findings, pass);
    }
    Dialect dialect = findings.dialect();
    return dialect != null
        ? RecordFormat.of(dialect)
        : new LineFormat((byte) (options.is(Settings.ZERO_TERMINATED) ? 0 : '\n'));
  }

  private static Ordering ordering(SortOptions options, Findings findings, Pass pass) {
    boolean hasKeys =
        pass.isFirst() && (pass.order() == Pass.Order.STABLE || options.has(Settings.PER));
    Dialect dialect = findings.dialect();
    if (options.has(Settings.RECORD_SIZE)) {
      Ordering bytes = binaryKey(options.get(Settings.RECORD_SIZE).orElseThrow(), options);
      return hasKeys ? bytes : Ordering.NONE;
    }
    if (findings.binaryRows() != null) {
      return findings.binaryRows().ordering(findings, options, pass);
    }
    if (options.isTable()) {
      return dialect != null && (pass.isFirst() || pass.partitions())
          ? RowKey.ordering(dialect, findings, options, pass)
          : Ordering.NONE;
    }
    int groupKeys = pass.limitsGroups(options) ? options.all(Settings.PER).size() : 0;
    Ordering lines =
        hasKeys
            ? converted(
                dialect,
                LineOrdering.of(options, () -> TextKeys.of(CellType.TEXT, options), groupKeys),
                groupKeys > 0)
            : Ordering.NONE;
    return pass.partitions()
        ? lines.within(
            requireNonNull(
                converted(dialect, LineOrdering.ofPartitions(options), false).encoders()))
        : lines;
  }

  private static Ordering converted(@Nullable Dialect dialect, Ordering utf8, boolean hasGroup) {
    return dialect == null ? utf8 : ConvertedLines.ordering(dialect, utf8, hasGroup);
  }

  private static void checkParquet(SortOptions options) {
    if (!options.isParquet()) {
      return;
    }
    for (Setting<?> ofText :
        List.of(
            Settings.FIELD_SEPARATOR,
            Settings.HEADER,
            Settings.NO_HEADER,
            Settings.FOOTER,
            Settings.COMMENT,
            Settings.ESCAPE,
            Settings.NO_QUOTES,
            Settings.ENCODING,
            Settings.RECORD_START,
            Settings.RECORD_LINES,
            Settings.RECORD_SIZE)) {
      if (options.has(ofText)) {
        throw SortException.usage(
            "--" + ofText.name() + " cannot be used with Parquet, whose rows are not text");
      }
    }
  }

  private static void checkTable(SortOptions options) {
    if (options.has(Settings.BY) && !options.isTable()) {
      throw SortException.usage("--by needs a table; to sort plain lines by a field, use -k");
    }
    if (options.isTable()
        && (!LineOrdering.keys(options).isEmpty() || options.is(Settings.ZERO_TERMINATED))) {
      throw SortException.usage(
          "-k, -z and flags such as -n cannot be used on a table; use --by COLUMN:TYPE");
    }
    checkSeparator(options);
    if (!options.isTable()
        && (options.has(Settings.DATE_FORMAT)
            || options.has(Settings.DECIMAL)
            || options.has(Settings.ESCAPE))) {
      throw SortException.usage("--date-format, --decimal and --escape need --by");
    }
  }

  private static void checkSeparator(SortOptions options) {
    Optional<Separator> given = Separator.of(options);
    if (!options.isTable()) {
      LineOrdering.separator(options);
    } else if (given.isPresent()) {
      String text = given.get().text();
      String escape = options.get(Settings.ESCAPE).orElse("");
      if (text.contains("\"") || text.contains("\r") || text.contains("\n")) {
        throw SortException.usage("a quote or a line end cannot separate cells");
      }
      if (!escape.isEmpty() && text.contains(escape)) {
        throw SortException.usage("--escape and -t cannot be the same character");
      }
      if (given.get().isByte() && text.charAt(0) > Byte.MAX_VALUE) {
        throw SortException.usage(
            "a table's delimiter must be ASCII, or be given as text; for any other byte, use -t with -k");
      }
    }
  }

  private static void checkRecords(SortOptions options) {
    if (options.has(Settings.RECORD_START) && options.has(Settings.RECORD_LINES)) {
      throw SortException.usage("give either --record-start or --record-lines, not both");
    }
    if (options.is(Settings.UNION_COLUMNS)
        && (!options.isTable() || options.groupsLines() || options.is(Settings.NO_HEADER))) {
      throw SortException.usage(
          "--union-columns needs a table (see --by), a header, and one record on each row");
    }
    if ((options.has(Settings.VALUE_LIST) || options.has(Settings.LISTED_VALUES))
        && options.keyColumns().stream()
            .noneMatch(by -> by.toLowerCase(Locale.ROOT).contains(":listed"))) {
      throw SortException.usage("--value-list needs a column of its type, as in --by chrom:listed");
    }
  }

  private static Ordering binaryKey(int recordSize, SortOptions options) {
    if (!LineOrdering.keys(options).isEmpty()
        || options.is(Settings.ZERO_TERMINATED)
        || options.is(Settings.COUNT)
        || options.isTable()
        || options.has(Settings.HEADER)
        || options.has(Settings.FOOTER)
        || options.has(Settings.COMMENT)
        || options.groupsLines()
        || options.is(Settings.UNION_COLUMNS)
        || options.has(Settings.LOCALE)) {
      throw SortException.usage(
          "--record-size compares bytes, so it cannot be used with text options or --count");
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
