package dev.shardsort.record.table;

import dev.shardsort.options.CellType;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.record.key.Ordering;
import java.util.ArrayList;
import java.util.List;

/**
 * The key of a table's row. In each column values come first, in either direction; then cells that
 * do not fit the type, by their text; then missing ones.
 */
public final class RowKey implements KeyEncoder {
  private static final int VALUE = 1;
  private static final int INVALID = 2;
  private static final int MISSING = 3;

  private final Utf8Row row;
  private final RowCells cells;
  private final Cell cell = new Cell();
  private final Part[] parts;

  private record Part(RowCells.Finder finder, CellReader reader, boolean descending) {}

  private RowKey(Dialect dialect, SortOptions options) {
    this.row = new Utf8Row(dialect);
    this.cells = RowCells.of(dialect);
    boolean reverse = options.is(Settings.REVERSE);
    List<Part> all = new ArrayList<>();
    for (SortColumn column : options.all(Settings.COLUMN)) {
      all.add(
          new Part(
              cells.finder(column.place()),
              CellReader.of(column, options),
              column.descending() != reverse));
    }
    if (all.isEmpty()) {
      SortColumn whole = new SortColumn(CellType.TEXT, false, false, false, "");
      all.add(
          new Part(
              (text, from, to, found) -> found.set(text, from, to, false),
              CellReader.of(whole, options),
              reverse));
    }
    this.parts = all.toArray(new Part[0]);
  }

  /** By the columns of the options; with none, by each row's whole text. */
  public static Ordering ordering(Dialect dialect, SortOptions options) {
    return Ordering.ofEncoded(() -> new RowKey(dialect, options), /* descending= */ false);
  }

  @Override
  public void encode(byte[] record, int from, int to, KeyBuffer key) {
    row.load(record, from, to);
    try {
      cells.check(row.bytes(), row.from(), row.to());
    } catch (BadRecordException e) {
      // A position in converted text says nothing of the record, so the record's start stands for
      // it.
      throw row.bytes() == record ? e : new BadRecordException(from, e.problem());
    }
    for (Part part : parts) {
      part.finder.find(row.bytes(), row.from(), row.to(), cell);
      encodeCell(part, key);
    }
  }

  private void encodeCell(Part part, KeyBuffer key) {
    int start = key.length();
    boolean missing = cell.isMissing();
    key.put(missing ? MISSING : VALUE);
    if (missing) {
      return;
    }
    if (!part.reader.read(cell, key)) {
      key.truncate(start);
      key.put(INVALID);
      key.putText(cell.bytes(), cell.from(), cell.to());
      key.markInvalidCell();
    } else if (part.descending) {
      key.invert(start + 1);
    }
  }
}
