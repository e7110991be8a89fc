package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.record.key.ColumnEvidence;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.Ascii;
import java.util.Arrays;
import java.util.regex.Pattern;

/** The UTF-8 text of one cell, without quotes or escapes. An instance is reused for many cells. */
public final class Cell {
  private static final int MAX_PLACEHOLDER_BYTES = 32;

  private final KeyBuffer scratch = new KeyBuffer();
  private byte[] bytes = scratch.bytes();
  private int from;
  private int to;
  private boolean jsonNumber;
  private boolean absent;

  /** A cell that holds this text. */
  public static Cell of(String text) {
    Cell cell = new Cell();
    cell.setText(text);
    return cell;
  }

  /** A cell that a reader has seen. */
  public static Cell of(ColumnEvidence.Seen seen) {
    Cell cell = of(seen.text());
    cell.jsonNumber = seen.isJsonNumber();
    return cell;
  }

  /** A cell of its own with the same content. */
  public Cell copy() {
    Cell copy = new Cell();
    copy.set(Arrays.copyOfRange(bytes, from, to + RecordFormat.PADDING), 0, to - from, jsonNumber);
    return copy;
  }

  byte[] bytes() {
    return bytes;
  }

  int from() {
    return from;
  }

  int to() {
    return to;
  }

  /** Whether it is a number of JSON, whose decimal mark is a point whatever strings use. */
  boolean isJsonNumber() {
    return jsonNumber;
  }

  /** The array is padded. */
  public void set(byte[] text, int start, int end) {
    set(text, start, end, false);
  }

  void set(byte[] text, int start, int end, boolean isJsonNumber) {
    bytes = text;
    from = start;
    to = end;
    jsonNumber = isJsonNumber;
    absent = false;
  }

  /** Makes it the empty cell of a row that does not have the column at all. */
  void setAbsent() {
    set(bytes, 0, 0);
    absent = true;
  }

  boolean isAbsent() {
    return absent;
  }

  void setText(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    startCopy().put(encoded, 0, encoded.length);
    endCopy();
  }

  /** For text that must be unescaped: write it to the buffer, then call {@link #endCopy}. */
  KeyBuffer startCopy() {
    scratch.truncate(0);
    return scratch;
  }

  void endCopy() {
    set(scratch.bytes(), 0, scratch.length(), false);
  }

  public boolean isBlank() {
    return Ascii.skipBlanks(bytes, from, to) == to;
  }

  /** Whether it is a usual mark for a missing value, such as \N, NaN or a dash. */
  public boolean isPlaceholder() {
    return to - from <= MAX_PLACEHOLDER_BYTES && Placeholders.PATTERN.matcher(toString()).matches();
  }

  /** Whether it is empty, blank, NA, N/A or null. */
  public boolean isMissing() {
    // All of those start with a blank or an N.
    if (from < to && bytes[from] > ' ' && (bytes[from] | 0x20) != 'n') {
      return false;
    }
    int start = Ascii.skipBlanks(bytes, from, to);
    int end = Ascii.trimBlanks(bytes, start, to);
    return switch (end - start) {
      case 0 -> true;
      case 2 -> bytes[start] == 'N' && bytes[start + 1] == 'A';
      case 3 -> Ascii.startsWith(bytes, start, end, "N/A");
      case 4 ->
          Ascii.startsWith(bytes, start, end, "NULL")
              && (bytes[start] == 'n' || bytes[start + 1] == 'U');
      default -> false;
    };
  }

  @Override
  public String toString() {
    return new String(bytes, from, to - from, UTF_8);
  }

  /** A class of its own, so that the pattern is compiled only when a cell does not fit its type. */
  private static final class Placeholders {
    static final Pattern PATTERN =
        Pattern.compile(
            "\\s*(\\\\N|[-–—.…*:]+|(?i:[-+]?nan|<?na>?|nat|none|nil|null|n\\.[ad]\\.?|\\(null\\))|#(N/A|[A-Z/0]+[!?]))\\s*");
  }
}
