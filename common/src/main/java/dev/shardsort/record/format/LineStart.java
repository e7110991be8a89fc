package dev.shardsort.record.format;

import dev.shardsort.SortException;
import dev.shardsort.options.Dialect;
import dev.shardsort.support.bytes.CodeUnits;
import dev.shardsort.support.text.Printable;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tries the pattern of {@code --record-start} on the start of lines. An instance serves one thread.
 */
public final class LineStart {
  /** The pattern sees this much of a line. */
  static final int BYTES = 1024;

  /** A pattern that looks at characters this often for one line is backtracking without end. */
  private static final int MAX_STEPS = 10_000_000;

  private final Charset charset;
  private final CodeUnits units;
  private final char terminator;
  private final Text text = new Text();
  private final Matcher matcher;

  public LineStart(Pattern pattern, Dialect dialect) {
    this.charset = dialect.charset();
    this.units = dialect.units();
    this.terminator = dialect.terminator();
    this.matcher = pattern.matcher("");
  }

  /** For the line that starts at {@code from}, in an array that is padded after {@code to}. */
  public boolean matches(byte[] bytes, int from, int to) {
    int end = units.find(bytes, from, Math.min(to, from + BYTES), terminator, terminator);
    end -= end > from && units.at(bytes, end - units.width()) == '\r' ? units.width() : 0;
    text.line = new String(bytes, from, end - from, charset);
    text.steps = 0;
    return matcher.reset(text).lookingAt();
  }

  private static final class Text implements CharSequence {
    private String line = "";
    private int steps;

    @Override
    public char charAt(int index) {
      if (++steps > MAX_STEPS) {
        throw SortException.usage(
            "--record-start takes too long on "
                + Printable.quoted(line)
                + "; use a simpler pattern");
      }
      return line.charAt(index);
    }

    @Override
    public int length() {
      return line.length();
    }

    @Override
    public CharSequence subSequence(int from, int to) {
      return line.subSequence(from, to);
    }

    @Override
    public String toString() {
      return line;
    }
  }
}
