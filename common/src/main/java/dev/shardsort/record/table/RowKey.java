package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.options.CellType;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Pass;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortColumn;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.record.key.ColumnEvidence;
import dev.shardsort.record.key.CurveKey;
import dev.shardsort.record.key.Findings;
import dev.shardsort.record.key.FolderKey;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.record.key.PassColumns;
import dev.shardsort.record.key.Spelling;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.text.LosslessText;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The key of a table's row. In each column values come first, in either direction; then
 * placeholders and cells that do not fit the type, by their text; then missing ones.
 */
public final class RowKey implements KeyEncoder {
  /**
   * A value's key needs no mark before it, unless its first byte is one of the marks or beyond
   * them.
   */
  private static final int LOW_VALUE = SORTED;

  private static final int HIGH_VALUE = 0xfc;
  private static final int INVALID = 0xfd;
  private static final int MISSING = 0xfe;

  private static final SortColumn WHOLE_ROW = SortColumn.reading(CellType.TEXT);

  private final Utf8Row row;
  private final RowCells cells;
  private final Cell cell = new Cell();
  private final StrayLines strayLines;
  private final boolean checksUtf8;
  private final KeyColumn[] parts;
  private final boolean[] found;

  /** So many of the first columns make the key's group. */
  private final int groupColumns;

  private final @Nullable CurveKey curve;
  private final @Nullable CRC32C spelling;

  /** A placeholder counts as missing, unless its column is text. */
  private enum Fit {
    VALUE,
    MISFIT,
    MISSING
  }

  /** Where the user says that a column is text, {@code NA} is a word like any other. */
  private record KeyColumn(
      String name,
      RowCells.Finder finder,
      CellReader reader,
      @Nullable KeyEncoder folder,
      boolean descending,
      boolean inferred,
      boolean literal,
      boolean isText,
      Anomaly misfit,
      Anomaly notUtf8,
      @Nullable Anomaly missing,
      ColumnSurvey survey,
      boolean isSurveyed) {}

  private RowKey(
      Dialect dialect, Findings findings, PassColumns columns, SortOptions options, Pass pass) {
    this.strayLines = new StrayLines(dialect, findings.watch().header(), options);
    this.checksUtf8 = findings.watch().guessesUtf8();
    this.row = new Utf8Row(dialect);
    this.cells = RowCells.of(dialect, !options.has(Settings.ESCAPE));
    this.spelling = columns.hasSpelling() ? new CRC32C() : null;
    List<KeyColumn> all = new ArrayList<>();
    for (SortColumn column : columns.columns()) {
      all.add(keyColumn(column, cells.finder(column.place()), findings, options, pass));
    }
    if (columns.hasWholeRow()) {
      all.add(
          keyColumn(
              WHOLE_ROW,
              (bytes, from, to, whole) -> whole.set(bytes, from, to),
              findings,
              options,
              pass));
    }
    this.groupColumns = columns.groupColumns();
    this.curve = columns.newCurveKey();
    this.parts = all.toArray(new KeyColumn[0]);
    this.found = new boolean[parts.length];
  }

  /** By the columns that a pass has; with none, by each row's whole text. */
  public static Ordering ordering(
      Dialect dialect, Findings findings, SortOptions options, Pass pass) {
    PassColumns columns = PassColumns.of(findings, options, pass);
    return columns.ordering(() -> new RowKey(dialect, findings, columns, options, pass));
  }

  @Override
  public void encode(byte[] record, int from, int to, KeyBuffer key) {
    encode(record, from, to, 0, key);
  }

  @Override
  public void encode(byte[] record, int from, int to, long place, KeyBuffer key) {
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
    Anomaly stray = strayLines.check(row.bytes(), row.from(), row.to());
    if (stray != null) {
      key.mark(stray);
    }
    boolean keyIsMissing = false;
    int keyStart = key.length();
    for (int i = 0; i < parts.length; i++) {
      KeyColumn part = parts[i];
      part.finder.find(row.bytes(), row.from(), row.to(), cell);
      found[i] |= !cell.isAbsent();
      if (curve != null) {
        curve.startColumn(i, key);
      }
      Fit fit = encodeCell(part, key);
      keyIsMissing |= fit == Fit.MISSING;
      if (i + 1 == groupColumns) {
        key.markGroup(keyStart, key.length());
      }
      if (stray == null) {
        observe(part, fit, place, key);
      }
      if (spelling != null && part.inferred) {
        int start = Ascii.skipBlanks(cell.bytes(), cell.from(), cell.to());
        spelling.update(
            cell.bytes(), start, Ascii.trimBlanks(cell.bytes(), start, cell.to()) - start);
        spelling.update(0);
      }
    }
    if (curve != null) {
      curve.finish(key);
    }
    if (key.length() == keyStart) {
      key.put(SORTED);
    }
    if (spelling != null) {
      if (keyIsMissing) {
        spelling.reset();
        spelling.update(row.bytes(), row.from(), row.to() - row.from());
      }
      key.putBytes(Spelling.of(spelling.getValue(), keyIsMissing), Integer.BYTES);
      spelling.reset();
    }
  }

  @Override
  public int frame(byte[] bytes, int from, int to, int[] bounds) {
    return cells.frame(bytes, from, to, bounds);
  }

  @Override
  public void startSplit() {
    for (KeyColumn part : parts) {
      part.survey.startSplit();
    }
  }

  @Override
  public List<ColumnEvidence> takeEvidence() {
    List<ColumnEvidence> all = new ArrayList<>();
    boolean hasNews = false;
    for (KeyColumn part : parts) {
      hasNews |= part.survey.hasNews();
    }
    for (int i = 0; i < parts.length && hasNews; i++) {
      all.add(parts[i].survey.take());
    }
    return all;
  }

  @Override
  public List<Integer> foundColumns() {
    List<Integer> columns = new ArrayList<>();
    for (int i = 0; i < found.length; i++) {
      if (found[i]) {
        columns.add(i);
      }
    }
    return columns;
  }

  @Override
  public String describeDuplicate(byte[] kept, byte[] other) {
    String respelled = "";
    for (KeyColumn part : parts) {
      String keptText = load(kept, part);
      String otherText = load(other, part);
      if (encodeCell(part, new KeyBuffer()) == Fit.MISSING) {
        String text = new String(row.bytes(), row.from(), row.to() - row.from(), UTF_8);
        return Printable.quoted(text) + ", which has no value in column '" + part.name + "'";
      }
      if (respelled.isEmpty() && part.inferred && !keptText.equals(otherText)) {
        respelled =
            Printable.quoted(otherText)
                + " and "
                + Printable.quoted(keptText)
                + " in column '"
                + part.name
                + "'";
      }
    }
    return respelled;
  }

  /** Makes a record the current row, and returns the text of one of its cells. */
  private String load(byte[] record, KeyColumn part) {
    row.load(Arrays.copyOf(record, record.length + RecordFormat.PADDING), 0, record.length);
    part.finder.find(row.bytes(), row.from(), row.to(), cell);
    return cell.toString().strip();
  }

  private static KeyColumn keyColumn(
      SortColumn column,
      RowCells.Finder finder,
      Findings findings,
      SortOptions options,
      Pass pass) {
    boolean isWholeRow = column.name().isEmpty();
    KeyEncoder folder =
        column.role() != SortColumn.Role.PARTITION
            ? null
            : pass.partitions() ? new FolderKey(column.unit()) : (text, from, to, key) -> {};
    return new KeyColumn(
        column.name(),
        finder,
        CellReader.of(column, options),
        folder,
        column.descending() != options.is(Settings.REVERSE),
        column.inferred() && !isWholeRow,
        (column.type() == CellType.TEXT || column.type() == CellType.LISTED) && !column.inferred(),
        column.type().isText(),
        Anomaly.misfit(column),
        Anomaly.notUtf8(isWholeRow ? List.of() : List.of(column)),
        PassColumns.ifMissing(column, options, pass),
        new ColumnSurvey(column.type(), findings.watch().rowBytes()),
        findings.watch().rowBytes() > 0 && column.isGuessed() && !isWholeRow);
  }

  private void observe(KeyColumn part, Fit fit, long place, KeyBuffer key) {
    if (fit == Fit.MISFIT) {
      key.mark(part.misfit);
    } else if (fit == Fit.MISSING && part.missing != null) {
      key.mark(part.missing);
    }
    if (checksUtf8
        && !cells.isKnownAscii()
        && (part.isText || fit == Fit.MISFIT)
        && !Ascii.isAll(cell.bytes(), cell.from(), cell.to())
        && !LosslessText.isUtf8(cell.bytes(), cell.from(), cell.to())) {
      key.mark(part.notUtf8);
    }
    if (part.isSurveyed && fit != Fit.MISSING) {
      part.survey.add(cell, place, fit == Fit.VALUE);
    } else if (part.isSurveyed && cell.to() - cell.from() == "NA".length()) {
      // Among codes of two letters it may be one.
      part.survey.addForm(cell, /* fits= */ false);
    }
  }

  private Fit encodeCell(KeyColumn part, KeyBuffer key) {
    if (part.folder != null) {
      part.folder.encode(cell.bytes(), cell.from(), cell.to(), key);
      return Fit.VALUE;
    }
    int start = key.length();
    boolean missing = part.literal ? cell.isBlank() : cell.isMissing();
    if (missing) {
      key.put(MISSING);
      return Fit.MISSING;
    }
    if (part.reader.read(cell, key)) {
      if (part.descending) {
        key.invert(start);
      }
      int first = key.bytes()[start] & 0xff;
      if (first <= LOW_VALUE || first >= HIGH_VALUE) {
        key.insert(start, first <= LOW_VALUE ? LOW_VALUE : HIGH_VALUE);
      }
      return Fit.VALUE;
    }
    key.truncate(start);
    key.put(INVALID);
    key.putText(cell.bytes(), cell.from(), cell.to());
    return cell.isPlaceholder() ? Fit.MISSING : Fit.MISFIT;
  }
}
