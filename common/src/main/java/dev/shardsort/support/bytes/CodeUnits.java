package dev.shardsort.support.bytes;

import static java.nio.charset.StandardCharsets.US_ASCII;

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

  /** How often an ASCII character stands in a padded array. */
  public int count(byte[] bytes, int from, int to, char character) {
    int count = 0;
    for (int at = from; (at = find(bytes, at, to, character, character)) < to; at += width()) {
      count++;
    }
    return count;
  }

  /** ASCII text in these units. */
  public byte[] encode(String ascii) {
    return ascii.getBytes(
        switch (this) {
          case BYTES -> US_ASCII;
          case UTF_16LE -> StandardCharsets.UTF_16LE;
          case UTF_16BE -> StandardCharsets.UTF_16BE;
        });
  }
}
