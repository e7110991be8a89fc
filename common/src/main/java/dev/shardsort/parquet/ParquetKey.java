package dev.shardsort.parquet;

import dev.shardsort.options.CellType;
import dev.shardsort.options.Pass;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.ValueDictionary;
import dev.shardsort.parquet.format.Words;
import dev.shardsort.parquet.schema.CellCursor;
import dev.shardsort.parquet.schema.Column;
import dev.shardsort.parquet.schema.ValueOrder;
import dev.shardsort.parquet.schema.ValueText;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.record.key.CurveKey;
import dev.shardsort.record.key.Groups;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.record.key.PassColumns;
import dev.shardsort.record.key.PosixLocale;
import dev.shardsort.record.key.Spelling;
import dev.shardsort.record.table.Cell;
import dev.shardsort.record.table.CellReader;
import dev.shardsort.record.table.TextKeys;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.text.HiveNames;
import dev.shardsort.support.text.Printable;
import java.time.DateTimeException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The key of a Parquet row. In each column values come first, in either direction; then strings
 * that do not fit a given type; then nulls.
 */
final class ParquetKey implements KeyEncoder {
  private static final int NULL = 0xfe;

  private static final int MISFIT = 0xfd;

  /** A categorical's rank has this many bytes. */
  private static final int RANK_BYTES = 3;

  private final Column[] columns;
  private final Part[] parts;
  private final PassColumns keys;
  private final @Nullable CurveKey curve;
  private final KeyEncoder[] wholeRow;
  private final boolean reverses;
  private final CellCursor cells = new CellCursor();
  private final Cell text = new Cell();

  /** Where each of the key's cells has its value, or -1 for a null. */
  private final int[] starts;

  private final int[] ends;

  /**
   * Appends the key of a value, which starts as {@link ValueOrder#MIDDLE} says. Returns false if
   * that does not fit the column's given type.
   */
  @FunctionalInterface
  private interface ValueKey {
    boolean encode(byte[] row, int from, int to, KeyBuffer key);
  }

  /**
   * @param folder the start of its folders' names, if it is a partition; empty where that is not in
   *     the key
   */
  private record Part(
      int cell,
      ValueKey value,
      byte @Nullable [] folder,
      boolean descending,
      Anomaly misfit,
      @Nullable Anomaly missing) {}

  ParquetKey(List<Column> columns, PassColumns keys, SortOptions options, Pass pass) {
    this.columns = columns.toArray(new Column[0]);
    this.keys = keys;
    this.curve = keys.newCurveKey();
    this.parts = keys.columns().stream().map(key -> part(key, options, pass)).toArray(Part[]::new);
    this.starts = new int[cellsOf(keys.columns())];
    this.ends = new int[starts.length];
    this.reverses = options.is(Settings.REVERSE);
    this.wholeRow =
        columns.stream()
            .limit(keys.hasWholeRow() ? columns.size() : 0)
            .map(column -> ownOrder(column, options))
            .toArray(KeyEncoder[]::new);
  }

  /** How many of a row's first cells these columns have. */
  static int cellsOf(List<SortColumn> keys) {
    return keys.stream().mapToInt(key -> Integer.parseInt(key.place()) + 1).max().orElse(0);
  }

  /**
   * Whether a key is in the order that Parquet defines for its column, so that a file may say so.
   */
  static boolean hasDefinedOrder(SortColumn key, Column column, SortOptions options) {
    return key.type() == CellType.TEXT
        && column.type().hasDefinedOrder()
        && !(key.inferred() && column.isRanked())
        && !collates(column, options);
  }

  @Override
  public void encode(byte[] row, int from, int to, KeyBuffer key) {
    cells.start(row, from);
    for (int i = 0; i < starts.length; i++) {
      starts[i] = cells.nextEntry(columns[i]) ? cells.valueFrom() : -1;
      ends[i] = cells.position();
    }
    int keyStart = key.length();
    boolean hasNull = false;
    for (int i = 0; i < parts.length; i++) {
      Part part = parts[i];
      if (curve != null) {
        curve.startColumn(i, key);
      }
      if (part.folder != null) {
        encodeFolder(part, part.folder, row, key);
      } else {
        hasNull |= !encodeCell(part, row, key);
      }
      if (i + 1 == keys.groupColumns()) {
        key.markGroup(keyStart, key.length());
      }
    }
    if (curve != null) {
      curve.finish(key);
    }
    if (keys.hasWholeRow()) {
      encodeWholeRow(row, from, key);
    } else if (key.length() == keyStart) {
      key.put(SORTED);
    }
    if (keys.hasSpelling()) {
      key.putBytes(Spelling.of(hasNull ? Groups.hash(row, from, to) : 0, hasNull), Integer.BYTES);
    }
  }

  /** Returns false for a null. */
  private boolean encodeCell(Part part, byte[] row, KeyBuffer key) {
    int from = starts[part.cell];
    if (from < 0) {
      key.put(NULL);
      if (part.missing != null) {
        key.mark(part.missing);
      }
      return false;
    }
    int start = key.length();
    if (!part.value.encode(row, from, ends[part.cell], key)) {
      key.truncate(start);
      key.put(MISFIT);
      key.putText(row, from, ends[part.cell]);
      key.mark(part.misfit);
    } else if (part.descending) {
      key.invert(start);
    }
    return true;
  }

  /** The value leaves the file, so the name must have all of it. */
  private void encodeFolder(Part part, byte[] start, byte[] row, KeyBuffer key) {
    if (start.length == 0) {
      return;
    }
    Column column = columns[part.cell];
    key.write(start);
    try {
      byte[] value =
          starts[part.cell] < 0
              ? null
              : ValueText.format(column.type(), row, starts[part.cell], ends[part.cell]);
      if (!HiveNames.writeWhole(value, start.length, key)) {
        throw new ParquetException(
            "the value of '"
                + Printable.of(column.name())
                + "' is too long for a folder's name; partition by another column");
      }
    } catch (DateTimeException e) {
      throw new ParquetException(
          "the value of '"
              + Printable.of(column.name())
              + "' is no valid time, so it cannot name a folder");
    }
    key.put('/');
  }

  /** Lists compare item by item, and the shorter comes first. */
  private void encodeWholeRow(byte[] row, int from, KeyBuffer key) {
    cells.start(row, from);
    for (int i = 0; i < columns.length; i++) {
      int repetition;
      do {
        boolean hasValue = cells.nextEntry(columns[i]);
        if (!hasValue) {
          key.put(NULL);
          key.put(~cells.definition());
        }
        int start = key.length();
        if (hasValue) {
          wholeRow[i].encode(row, cells.valueFrom(), cells.position(), key);
        }
        repetition = columns[i].isRepeated() ? cells.nextRepetition() : 0;
        if (columns[i].isRepeated()) {
          key.put(repetition);
        }
        if (reverses) {
          key.invert(start);
        }
      } while (repetition != 0);
    }
  }

  private Part part(SortColumn key, SortOptions options, Pass pass) {
    int cell = Integer.parseInt(key.place());
    byte[] folder =
        key.role() != SortColumn.Role.PARTITION
            ? null
            : pass.partitions() ? HiveNames.start(key.unit()) : new byte[0];
    return new Part(
        cell,
        valueKey(key, columns[cell], options),
        folder,
        key.descending() != options.is(Settings.REVERSE),
        Anomaly.misfit(key),
        PassColumns.ifMissing(key, options, pass));
  }

  private ValueKey valueKey(SortColumn column, Column stored, SortOptions options) {
    if (column.type() == CellType.TEXT) {
      KeyEncoder order =
          column.inferred() ? ownOrder(stored, options) : orderOfType(stored, options);
      return (row, from, to, key) -> {
        order.encode(row, from, to, key);
        return true;
      };
    }
    CellReader reader = CellReader.of(column, options);
    boolean needsYear = column.style() == ValueStyle.YEAR_FIRST;
    return (row, from, to, key) -> {
      text.set(row, from, to);
      key.put(ValueOrder.MIDDLE);
      // A date that starts with a shorter number could be read in several ways.
      int digits = Ascii.skipDigits(row, from, to) - from;
      return (column.type().isText() || !text.isBlank())
          && !(needsYear && digits > 0 && digits < "yyyy".length() && row[from + digits] != ':')
          && reader.read(text, key);
    };
  }

  private static KeyEncoder ownOrder(Column column, SortOptions options) {
    if (!column.isRanked()) {
      return orderOfType(column, options);
    }
    ValueDictionary ranks = new ValueDictionary(0);
    column.categories().forEach(value -> ranks.add(Words.padded(value), 0, value.length));
    return (row, from, to, key) -> {
      int rank = ranks.find(row, from, to - from);
      key.put(ValueOrder.MIDDLE);
      key.putBytes(rank, RANK_BYTES);
      if (rank < 0) {
        key.putText(row, from, to);
      }
    };
  }

  private static KeyEncoder orderOfType(Column column, SortOptions options) {
    if (!collates(column, options)) {
      return new ValueOrder(column.type());
    }
    KeyEncoder collated = TextKeys.of(CellType.TEXT, options);
    return (row, from, to, key) -> {
      key.put(ValueOrder.MIDDLE);
      collated.encode(row, from, to, key);
    };
  }

  private static boolean collates(Column column, SortOptions options) {
    return column.type().mayBeText()
        && (options.locale().isPresent() || PosixLocale.of(options).collates());
  }
}
