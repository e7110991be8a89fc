package dev.shardsort.record.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.shardsort.SortException;
import dev.shardsort.options.Dialect;
import dev.shardsort.options.Format;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.text.LosslessText;
import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;

/** What all records of a {@link Dialect} share, whether they are rows or groups of lines. */
abstract class TextFormat implements RecordFormat {
  static final int CHUNK_BYTES = 1 << 16;

  final Dialect dialect;
  final CodeUnits units;
  final char terminator;
  private final byte[] separator;

  TextFormat(Dialect dialect) {
    this.dialect = dialect;
    this.units = dialect.units();
    this.terminator = dialect.terminator();
    this.separator = dialect.hasCells() ? dialect.separatorBytes() : new byte[0];
  }

  /**
   * Where the line that has {@code from} ends, after its terminator; beyond {@code to} if it does
   * not. Quotes and escapes play no part.
   */
  final int endOfLine(byte[] bytes, int from, int to) {
    return units.find(bytes, from, to, terminator, terminator) + units.width();
  }

  @Override
  public final boolean spansLines() {
    return dialect.groupsLines() || dialect.hasMultiLineRows();
  }

  @Override
  public final byte[] missingEnding(String name, long length, byte[] tail) {
    if (length % units.width() != 0) {
      throw SortException.input(
          name
              + " is cut off in the middle of a UTF-16 character; if it is not text, use --encoding binary");
    }
    int last = length == 0 ? terminator : units.at(tail, tail.length - units.width());
    return units.encode(last == terminator ? "" : last == '\r' ? "\n" : dialect.lineEnd());
  }

  @Override
  public final boolean mayEndRecord(byte[] bytes, int from, int to) {
    return new LineFormat((byte) terminator).mayEndRecord(bytes, from, to);
  }

  @Override
  public final boolean hasLineNumbers() {
    return true;
  }

  @Override
  public final int countLines(byte[] bytes, int from, int to) {
    return units.count(bytes, from, to, terminator);
  }

  @Override
  public final void writeCounted(long count, Consumer<ByteSink> record, ByteSink out) {
    if (dialect.format() == Format.JSONL) {
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      record.accept(line::write);
      out.write(withCountMember(line.toByteArray(), count));
    } else {
      out.write(
          units.encode(
              dialect.hasCells()
                  ? Long.toString(count)
                  : new String(RecordFormat.countLabel(count), ISO_8859_1)));
      out.write(separator);
      record.accept(out);
    }
  }

  /** An object gets a last member; any other value is wrapped in one. */
  private byte[] withCountMember(byte[] line, long count) {
    // Every byte survives a round trip through Latin-1, valid or not.
    String text =
        LosslessText.decode(
            line, 0, line.length, units == CodeUnits.BYTES ? ISO_8859_1 : dialect.charset());
    String value = text.stripTrailing();
    String open =
        value.endsWith("}") ? value.substring(0, value.length() - 1) : "{\"value\":" + value;
    String comma = open.strip().equals("{") ? "" : ",";
    return units.encode(open + comma + "\"count\":" + count + "}" + text.substring(value.length()));
  }
}
