package dev.shardsort.record.format;

import dev.shardsort.options.Dialect;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.text.UserPattern;
import java.nio.charset.Charset;

/** Tries the pattern of {@code --record-start} on the start of lines. */
public final class LineStart {
  /** The pattern sees this much of a line. */
  static final int BYTES = 1024;

  private final Charset charset;
  private final CodeUnits units;
  private final char terminator;
  private final UserPattern pattern;

  public LineStart(Dialect dialect) {
    this.charset = dialect.charset();
    this.units = dialect.units();
    this.terminator = dialect.terminator();
    this.pattern = new UserPattern(dialect.framing().startPattern());
  }

  /** For the line that starts at {@code from}, in an array that is padded after {@code to}. */
  public boolean matches(byte[] bytes, int from, int to) {
    int end = units.find(bytes, from, Math.min(to, from + BYTES), terminator, terminator);
    end -= end > from && units.at(bytes, end - units.width()) == '\r' ? units.width() : 0;
    return pattern.matchesStartOf(new String(bytes, from, end - from, charset));
  }
}
