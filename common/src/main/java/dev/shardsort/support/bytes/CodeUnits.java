package dev.shardsort.support.bytes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** The code units of a text encoding, in which ASCII characters can be found without decoding. */
public enum CodeUnits {
  /** UTF-8, and every encoding that keeps ASCII as single bytes. */
  BYTES,
  UTF_16LE,
  UTF_16BE;

  public static CodeUnits of(Charset charset) {
    return charset.equals(StandardCharsets.UTF_16LE)
        ? UTF_16LE
        : charset.equals(StandardCharsets.UTF_16BE) ? UTF_16BE : BYTES;
  }

  public int width() {
    return this == BYTES ? 1 : 2;
  }

  /** The unit at an index. */
  public int at(byte[] bytes, int index) {
    int first = bytes[index] & 0xff;
    return switch (this) {
      case BYTES -> first;
      case UTF_16LE -> first | (bytes[index + 1] & 0xff) << Byte.SIZE;
      case UTF_16BE -> first << Byte.SIZE | (bytes[index + 1] & 0xff);
    };
  }

  /** Where either of two ASCII characters first stands in a padded array, or {@code to}. */
  public int find(byte[] bytes, int from, int to, char one, char other) {
    if (this == BYTES) {
      for (int at = from; at < to; at += Long.BYTES) {
        long matches =
            ByteSearch.matches(bytes, at, (byte) one) | ByteSearch.matches(bytes, at, (byte) other);
        if (matches != 0) {
          return Math.min(to, at + ByteSearch.first(matches));
        }
      }
      return to;
    }
    for (int at = from; at + 1 < to; at += 2) {
      int unit = at(bytes, at);
      if (unit == one || unit == other) {
        return at;
      }
    }
    return to;
  }

  /**
   * The position just after the last of an ASCII character, or {@code from} if there is none after
   * that.
   */
  public long afterLast(ByteSource text, long from, char character) {
    byte[] chunk = new byte[1 << 16];
    for (long end = text.length() - (text.length() - from) % width();
        end > from;
        end -= chunk.length) {
      int length = (int) Math.min(chunk.length, end - from);
      text.read(end - length, chunk, 0, length);
      for (int at = length - width(); at >= 0; at -= width()) {
        if (at(chunk, at) == character) {
          return end - length + at + width();
        }
      }
    }
    return from;
  }

  /** How often an ASCII character stands in a padded array. */
  public int count(byte[] bytes, int from, int to, char character) {
    int count = 0;
    int at = from;
    for (; this == BYTES && at + Long.BYTES <= to; at += Long.BYTES) {
      count += Long.bitCount(ByteSearch.matches(bytes, at, (byte) character));
    }
    for (; (at = find(bytes, at, to, character, character)) < to; at += width()) {
      count++;
    }
    return count;
  }

  /** A unit for each character, whether or not they make valid text. */
  public byte[] encode(String units) {
    if (this == BYTES) {
      return units.getBytes(ISO_8859_1);
    }
    ByteBuffer bytes = ByteBuffer.allocate(2 * units.length());
    bytes
        .order(this == UTF_16LE ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN)
        .asCharBuffer()
        .put(units);
    return bytes.array();
  }
}
