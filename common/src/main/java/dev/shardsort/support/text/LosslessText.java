package dev.shardsort.support.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.support.bytes.CodeUnits;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/**
 * Decodes text so that different bytes never give the same string. The JDK replaces every invalid
 * byte with U+FFFD; here byte b becomes the unpaired surrogate U+DC00 + b.
 */
public final class LosslessText {
  private static final int FIRST_ESCAPE = 0xdc00;
  private static final char REPLACEMENT = '\ufffd';

  private LosslessText() {}

  public static String decode(byte[] bytes, int from, int to, Charset charset) {
    String text = new String(bytes, from, to - from, charset);
    if (!mayHaveLostBytes(text)) {
      return text;
    }
    ByteBuffer in = ByteBuffer.wrap(bytes, from, to - from);
    if (CodeUnits.of(charset) != CodeUnits.BYTES) {
      boolean little = CodeUnits.of(charset) == CodeUnits.UTF_16LE;
      return in.order(little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN)
          .asCharBuffer()
          .toString();
    }
    CharBuffer out = CharBuffer.allocate(to - from);
    CharsetDecoder decoder = charset.newDecoder();
    while (decoder.decode(in, out, true).isError()) {
      out.put((char) (FIRST_ESCAPE + (in.get() & 0xff)));
    }
    return out.flip().toString();
  }

  /** Whether text that the JDK decoded has a replacement character. */
  public static boolean mayHaveLostBytes(String text) {
    return text.indexOf(REPLACEMENT) >= 0;
  }

  /** Whether {@link #decode} met an invalid byte. */
  public static boolean hasEscapes(String text) {
    for (int at = 0; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
      if (isEscape(text.codePointAt(at))) {
        return true;
      }
    }
    return false;
  }

  /** The bytes from which {@link #decode} made this text, in an encoding that keeps ASCII. */
  public static byte[] encode(String text, Charset charset) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int point : text.codePoints().toArray()) {
      bytes.writeBytes(
          isEscape(point)
              ? new byte[] {(byte) point}
              : Character.toString(point).getBytes(charset));
    }
    return bytes.toByteArray();
  }

  /** UTF-8, in which an unpaired surrogate takes three bytes like its neighbours, and not a '?'. */
  public static byte[] toUtf8(String text) {
    ByteArrayOutputStream bytes = null;
    int copied = 0;
    for (int at = 0, point; at < text.length(); at += Character.charCount(point)) {
      point = text.codePointAt(at);
      if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
        bytes = bytes == null ? new ByteArrayOutputStream() : bytes;
        bytes.writeBytes(text.substring(copied, at).getBytes(UTF_8));
        bytes.write(0xe0 | point >> 12);
        bytes.write(0x80 | (point >> 6 & 0x3f));
        bytes.write(0x80 | (point & 0x3f));
        copied = at + 1;
      }
    }
    if (bytes == null) {
      return text.getBytes(UTF_8);
    }
    bytes.writeBytes(text.substring(copied).getBytes(UTF_8));
    return bytes.toByteArray();
  }

  public static boolean isEscape(int codePoint) {
    return codePoint >= FIRST_ESCAPE && codePoint <= FIRST_ESCAPE + 0xff;
  }

  /** Whether a range is valid UTF-8. */
  public static boolean isUtf8(byte[] bytes, int from, int to) {
    return !hasEscapes(decode(bytes, from, to, UTF_8));
  }
}
