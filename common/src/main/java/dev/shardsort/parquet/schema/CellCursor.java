package dev.shardsort.parquet.schema;

/** Walks the cells of a row, as {@link Column} describes them. */
public final class CellCursor {
  private byte[] row = new byte[0];
  private int at;
  private int definition;
  private int valueFrom;
  private int valueLength;

  public void start(byte[] bytes, int from) {
    row = bytes;
    at = from;
  }

  public int position() {
    return at;
  }

  /** Reads an entry, and returns whether it has a value. */
  public boolean nextEntry(Column column) {
    definition = column.maxDefinition() > 0 ? row[at++] : 0;
    if (definition != column.maxDefinition()) {
      return false;
    }
    valueLength = column.type().width();
    if (valueLength == 0) {
      for (int shift = 0, part = -1; part < 0; shift += 7) {
        part = row[at++];
        valueLength |= (part & 0x7f) << shift;
      }
    }
    valueFrom = at;
    at += valueLength;
    return true;
  }

  /** After an entry of a column with repetition: the level of the next, or 0 if there is none. */
  public int nextRepetition() {
    return row[at++];
  }

  public void skipCell(Column column) {
    do {
      nextEntry(column);
    } while (column.isRepeated() && nextRepetition() != 0);
  }

  public int definition() {
    return definition;
  }

  public int valueFrom() {
    return valueFrom;
  }

  public int valueLength() {
    return valueLength;
  }
}
