package dev.shardsort.record.key;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UProperty;
import dev.shardsort.options.KeySpec;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.text.LosslessText;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.util.List;

/**
 * {@code --debug}: passes lines on, each with a line of underscores for every key, as GNU sort
 * does.
 */
public final class KeyUnderliner implements ByteSink {
  private final ByteSink out;
  private final FieldKey[] keys;
  private final boolean utf8;
  private final boolean hasControlsBeyondAscii;
  private final byte terminator;
  private final KeyBuffer line = new KeyBuffer();

  public KeyUnderliner(SortOptions options, ByteSink out) {
    List<KeySpec> specs = LineOrdering.keys(options);
    if (specs.isEmpty() || LineOrdering.hasLastResort(options)) {
      specs.add(KeySpec.WHOLE_LINE);
    }
    this.out = out;
    this.keys = LineOrdering.fieldKeys(specs, options, () -> PosixLocale.C.textKey(options));
    this.utf8 = options.locale().isPresent() || SystemLocale.isUtf8(options);
    this.hasControlsBeyondAscii = PosixLocale.of(options).isPrintable('é');
    this.terminator = (byte) (options.is(Settings.ZERO_TERMINATED) ? 0 : '\n');
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    StringBuilder text = new StringBuilder();
    for (int at = offset; at < offset + length; at++) {
      if (bytes[at] == terminator) {
        text.append(annotate(line.bytes(), line.length()));
        line.truncate(0);
      } else {
        line.put(bytes[at]);
      }
    }
    out.write(text.toString().getBytes(ISO_8859_1));
  }

  private String annotate(byte[] bytes, int length) {
    StringBuilder text =
        new StringBuilder(new String(bytes, 0, length, ISO_8859_1).replace('\t', '>')).append('\n');
    for (FieldKey key : keys) {
      int[] range = key.locate(bytes, 0, length);
      int width = width(bytes, range[0], range[1]);
      text.append(" ".repeat(width(bytes, 0, range[0])))
          .append(width == 0 ? "^ no match for key" : "_".repeat(width))
          .append('\n');
    }
    return text.toString();
  }

  /** The columns of a terminal that the text takes. */
  private int width(byte[] bytes, int from, int to) {
    int end = to;
    if (utf8) {
      // A character that is cut off takes one column, however many of its bytes are there.
      ByteBuffer rest = ByteBuffer.wrap(bytes, from, to - from);
      UTF_8
          .newDecoder()
          .onMalformedInput(CodingErrorAction.IGNORE)
          .decode(rest, CharBuffer.allocate(to - from), false);
      end = Math.min(to, rest.position() + 1);
    }
    return LosslessText.decode(bytes, from, end, utf8 ? UTF_8 : ISO_8859_1)
        .codePoints()
        .map(this::width)
        .sum();
  }

  private int width(int point) {
    if (point < 0x80) {
      return point == '\t' || !Character.isISOControl(point) ? 1 : 0;
    }
    if (!utf8) {
      return hasControlsBeyondAscii && Character.isISOControl(point) ? 0 : 1;
    }
    return switch (Character.getType(point)) {
      case Character.CONTROL, Character.NON_SPACING_MARK, Character.ENCLOSING_MARK -> 0;
      case Character.FORMAT -> point == '\u00ad' ? 1 : 0;
      default -> isWide(point) ? 2 : 1;
    };
  }

  private static boolean isWide(int point) {
    int width = UCharacter.getIntPropertyValue(point, UProperty.EAST_ASIAN_WIDTH);
    return width == UCharacter.EastAsianWidth.WIDE || width == UCharacter.EastAsianWidth.FULLWIDTH;
  }
}
