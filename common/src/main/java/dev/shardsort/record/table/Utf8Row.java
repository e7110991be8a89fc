package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.text.LosslessText;

/** Gives a record as UTF-8 without its line end, converting it only if it must. */
public final class Utf8Row {
  private final Dialect dialect;
  private final CodeUnits units;
  private final boolean isUtf8;
  private final boolean groupsLines;
  private final KeyBuffer converted = new KeyBuffer();
  private byte[] bytes = converted.bytes();
  private int from;
  private int to;

  public Utf8Row(Dialect dialect) {
    this.dialect = dialect;
    this.units = dialect.units();
    this.groupsLines = dialect.groupsLines();
    this.isUtf8 = dialect.charset().equals(UTF_8);
  }

  /**
   * Takes a record with its terminator, or the first line of one that is a group of lines. A plain
   * line keeps a CR before that, as it does in GNU sort.
   */
  public void load(byte[] record, int start, int end) {
    int width = units.width();
    int last =
        groupsLines
            ? units.find(record, start, end - width, dialect.terminator(), dialect.terminator())
            : end - width;
    boolean crlf =
        dialect.format() != Format.LINES && last > start && units.at(record, last - width) == '\r';
    bytes = record;
    from = start;
    to = crlf ? last - width : last;
    if (!isUtf8 && (units != CodeUnits.BYTES || !Ascii.isAll(bytes, from, to))) {
      byte[] text = LosslessText.toUtf8(LosslessText.decode(record, from, to, dialect.charset()));
      converted.truncate(0);
      converted.put(text, 0, text.length);
      bytes = converted.bytes();
      from = 0;
      to = text.length;
    }
  }

  public byte[] bytes() {
    return bytes;
  }

  public int from() {
    return from;
  }

  public int to() {
    return to;
  }
}
