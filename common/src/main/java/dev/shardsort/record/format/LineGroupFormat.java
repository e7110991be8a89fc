package dev.shardsort.record.format;

import dev.shardsort.options.Dialect;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.CodeUnits;

/** Records of several lines. Quotes and escapes play no part in where they end. */
abstract class LineGroupFormat implements RecordFormat {
  static final int CHUNK_BYTES = 1 << 16;

  final CodeUnits units;
  final char terminator;
  private final RowFormat lines;

  LineGroupFormat(Dialect dialect) {
    this.units = dialect.units();
    this.terminator = dialect.terminator();
    this.lines = new RowFormat(dialect);
  }

  /**
   * Where the line that has {@code from} ends, after its terminator; beyond {@code to} if it does
   * not.
   */
  final int endOfLine(byte[] bytes, int from, int to) {
    return units.find(bytes, from, to, terminator, terminator) + units.width();
  }

  @Override
  public final boolean spansLines() {
    return true;
  }

  @Override
  public final byte[] missingEnding(String name, long length, byte[] tail) {
    return lines.missingEnding(name, length, tail);
  }

  @Override
  public final boolean mayEndRecord(byte[] bytes, int from, int to) {
    return lines.mayEndRecord(bytes, from, to);
  }

  @Override
  public final boolean hasLineNumbers() {
    return true;
  }

  @Override
  public final int countLines(byte[] bytes, int from, int to) {
    return lines.countLines(bytes, from, to);
  }

  @Override
  public final void writeCounted(long count, ByteSource record, ByteSink out) {
    lines.writeCounted(count, record, out);
  }
}
