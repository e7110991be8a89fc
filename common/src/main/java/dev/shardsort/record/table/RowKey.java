package dev.shardsort.record.table;

import dev.shardsort.options.CellType;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.options.ValueStyle;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.support.bytes.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The key of a table's row. In each column values come first, in either direction; then
 * placeholders and cells that do not fit the type, by their text; then missing ones.
 */
public final class RowKey implements KeyEncoder {
  private static final int VALUE = 1;
  private static final int INVALID = 2;
  private static final int MISSING = 3;

  private final Utf8Row row;
  private final RowCells cells;
  private final Cell cell = new Cell();
  private final Part[] parts;
  private final @Nullable CRC32C spelling;

  /** Where the user says that a column is text, {@code NA} is a word like any other. */
  private record Part(
      RowCells.Finder finder,
      CellReader reader,
      boolean descending,
      boolean inferred,
      boolean literal) {}

  private RowKey(Dialect dialect, SortOptions options) {
    this.row = new Utf8Row(dialect);
    this.cells = RowCells.of(dialect, !options.has(Settings.ESCAPE));
    this.spelling = hasSpelling(options) ? new CRC32C() : null;
    boolean reverse = options.is(Settings.REVERSE);
    List<Part> all = new ArrayList<>();
    for (SortColumn column : options.all(Settings.COLUMN)) {
      boolean literal = column.type() == CellType.TEXT && !column.inferred();
      all.add(
          new Part(
              cells.finder(column.place()),
              CellReader.of(column, options),
              column.descending() != reverse,
              column.inferred(),
              literal));
    }
    if (all.isEmpty()) {
      CellReader text =
          CellReader.of(SortColumn.reading(CellType.TEXT, ValueStyle.USUAL, ""), options);
      all.add(
          new Part(
              (bytes, from, to, found) -> found.set(bytes, from, to), text, reverse, false, false));
    }
    this.parts = all.toArray(new Part[0]);
  }

  /** By the columns of the options; with none, by each row's whole text. */
  public static Ordering ordering(Dialect dialect, SortOptions options) {
    return new Ordering(
        () -> new RowKey(dialect, options),
        /* coversRecord= */ false,
        0,
        0,
        /* descending= */ false,
        hasSpelling(options));
  }

  @Override
  public void encode(byte[] record, int from, int to, KeyBuffer key) {
    row.load(record, from, to);
    try {
      Anomaly anomaly = cells.check(row.bytes(), row.from(), row.to());
      if (anomaly != null) {
        key.mark(anomaly);
      }
    } catch (BadRecordException e) {
      // A position in converted text says nothing of the record, so its start stands for it.
      throw row.bytes() == record ? e : new BadRecordException(from, e.problem());
    }
    for (Part part : parts) {
      part.finder.find(row.bytes(), row.from(), row.to(), cell);
      encodeCell(part, key);
      if (spelling != null && part.inferred) {
        int start = Ascii.skipBlanks(cell.bytes(), cell.from(), cell.to());
        spelling.update(
            cell.bytes(), start, Ascii.trimBlanks(cell.bytes(), start, cell.to()) - start);
        spelling.update(0);
      }
    }
    if (spelling != null) {
      key.putBytes(spelling.getValue(), Integer.BYTES);
      spelling.reset();
    }
  }

  /** {@code -u} must be able to tell when it drops a row that is equal only by a detected type. */
  private static boolean hasSpelling(SortOptions options) {
    return options.is(Settings.UNIQUE)
        && !options.is(Settings.COUNT)
        && options.all(Settings.COLUMN).stream().anyMatch(SortColumn::inferred);
  }

  private void encodeCell(Part part, KeyBuffer key) {
    int start = key.length();
    boolean missing = part.literal ? cell.isBlank() : cell.isMissing();
    key.put(missing ? MISSING : VALUE);
    if (missing) {
      return;
    }
    if (!part.reader.read(cell, key)) {
      key.truncate(start);
      key.put(INVALID);
      key.putText(cell.bytes(), cell.from(), cell.to());
      if (!cell.isPlaceholder()) {
        key.mark(Anomaly.INVALID_CELL);
      }
    } else if (part.descending) {
      key.invert(start + 1);
    }
  }
}
