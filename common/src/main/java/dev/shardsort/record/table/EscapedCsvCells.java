package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.options.CellSyntax;
import dev.shardsort.options.Dialect;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.RowFormat;
import dev.shardsort.record.key.Anomaly;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.support.bytes.Ascii;
import dev.shardsort.support.bytes.ByteSearch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * CSV and TSV with an escape character, as databases dump them, with a space after each delimiter,
 * or with a delimiter of several bytes. Every cell is copied, so it is slower than {@link
 * CsvCells}.
 */
final class EscapedCsvCells extends NumberedCells {
  private static final String ESCAPE_LETTERS = "0bnrtZ";
  private static final String ESCAPED = "\0\b\n\r\t\32";

  private final CellSyntax syntax;
  private final byte terminator;
  private final byte[] separator;
  private final Cell scratch = new Cell();

  // Whether the last cell that was read had an unclosed quote, or text after its closing quote.
  private boolean loose;
  private boolean multiLine;

  EscapedCsvCells(Dialect dialect) {
    this.syntax = dialect.cells();
    this.terminator = (byte) dialect.terminator();
    this.separator = syntax.separator().getBytes(UTF_8);
  }

  /** Refuses a quote that was never closed, which would join several rows into one record. */
  @Override
  public @Nullable Anomaly check(byte[] row, int from, int to) {
    for (int start = ByteSearch.indexOf(row, from, to, terminator) < to ? from : to + 1, next;
        start <= to;
        start = next) {
      next = read(row, from, to, start, 0, scratch);
      if (loose && multiLine) {
        throw new BadRecordException(start, RowFormat.OPEN_QUOTE);
      }
    }
    return null;
  }

  @Override
  public boolean isWellQuoted(byte[] row, int from, int to) {
    loose = false;
    for (int start = from; start <= to && !loose; ) {
      start = read(row, from, to, start, 0, scratch);
    }
    return !loose;
  }

  @Override
  int read(byte[] row, int from, int to, int start, int index, Cell cell) {
    int at =
        start > from && syntax.spacing() == CellSyntax.Spacing.AFTER_DELIMITER
            ? afterSpace(row, start, to)
            : start;
    boolean quoted = syntax.quoted() && at < to && row[at] == QUOTE;
    boolean inside = quoted;
    boolean isNull = at + 2 <= to && isEscape(row[at]) && row[at + 1] == 'N';
    int first = at;
    KeyBuffer copy = cell.startCopy();
    loose = false;
    multiLine = false;
    for (at += quoted ? 1 : 0; at < to && (inside || !isSeparator(row, at, to)); at++) {
      if (isEscape(row[at]) && at + 1 < to) {
        int letter = ESCAPE_LETTERS.indexOf(row[++at]);
        copy.put(letter < 0 ? row[at] : ESCAPED.charAt(letter));
      } else if (inside && row[at] == QUOTE && (at + 1 == to || row[at + 1] != QUOTE)) {
        inside = false;
      } else {
        at += inside && row[at] == QUOTE ? 1 : 0;
        multiLine |= row[at] == terminator;
        loose |= quoted && !inside && !Ascii.isBlank(row[at]);
        copy.put(row[at]);
      }
    }
    loose |= inside;
    cell.endCopy();
    if (isNull && at == first + 2) {
      cell.set(row, at, at);
    }
    return at + separator.length;
  }

  private boolean isSeparator(byte[] row, int at, int to) {
    return row[at] == separator[0]
        && Arrays.equals(
            row, at, Math.min(to, at + separator.length), separator, 0, separator.length);
  }

  private boolean isEscape(byte value) {
    return syntax.escapes() && value == syntax.escape();
  }

  /** Skips the space after a delimiter. More spaces are data, unless a quote follows them. */
  private static int afterSpace(byte[] row, int start, int to) {
    int at = start;
    while (at < to && row[at] == ' ') {
      at++;
    }
    return at < to && row[at] == QUOTE ? at : Math.min(at, start + 1);
  }
}
