package dev.shardsort.objects;

import dev.shardsort.KeyWriter;
import dev.shardsort.record.key.KeyBuffer;

/**
 * Appends the parts of a key as bytes that compare as the parts do. No part is a prefix of another.
 */
final class KeyBytes implements KeyWriter {
  private static final int MIDDLE = 0x80;
  private static final int TWO_BYTE_CHARACTERS = 1 << 14;

  private final KeyBuffer key;
  private boolean descends;

  KeyBytes(KeyBuffer key) {
    this.key = key;
  }

  void endKey() {
    if (descends) {
      throw new IllegalStateException(
          "descending() reverses the next part of a key, and none follows; put it before add");
    }
  }

  /** Small numbers are common, so a first byte says how many follow. */
  @Override
  public KeyWriter add(long part) {
    int start = key.length();
    int bytes = Long.BYTES - Long.numberOfLeadingZeros(part < 0 ? ~part : part) / Byte.SIZE;
    key.put(part < 0 ? MIDDLE - 1 - bytes : MIDDLE + bytes);
    if (bytes > 0) {
      key.putBytes(part, bytes);
    }
    return endPart(start);
  }

  @Override
  public KeyWriter add(double part) {
    int start = key.length();
    long bits = Double.doubleToLongBits(part);
    key.putBytes(bits < 0 ? ~bits : bits | Long.MIN_VALUE, Long.BYTES);
    return endPart(start);
  }

  @Override
  public KeyWriter add(boolean part) {
    return add(part ? 1 : 0);
  }

  /**
   * Each UTF-16 unit is written alone, since UTF-8 has another order and no unpaired surrogates.
   */
  @Override
  public KeyWriter add(String part) {
    int start = key.length();
    for (int i = putPlainStart(part); i < part.length(); i++) {
      char unit = part.charAt(i);
      if (unit < MIDDLE) {
        putEscaped(unit);
      } else if (unit < TWO_BYTE_CHARACTERS) {
        key.putBytes(0x8000 | unit, 2);
      } else {
        key.putBytes(0xc00000 | unit, 3);
      }
    }
    key.put(0);
    return endPart(start);
  }

  @Override
  public KeyWriter add(byte[] part) {
    int start = key.length();
    for (byte value : part) {
      putEscaped(value - Byte.MIN_VALUE);
    }
    key.put(0);
    return endPart(start);
  }

  @Override
  public KeyWriter addUnsigned(byte[] part) {
    int start = key.length();
    key.putText(part, 0, part.length);
    return endPart(start);
  }

  @Override
  public KeyWriter descending() {
    descends = true;
    return this;
  }

  /**
   * Copies the first characters that are their own bytes, which usually are all, and returns how
   * many.
   */
  private int putPlainStart(String text) {
    key.reserve(text.length());
    byte[] bytes = key.bytes();
    int start = key.length();
    int count = 0;
    for (;
        count < text.length() && text.charAt(count) > 1 && text.charAt(count) < MIDDLE;
        count++) {
      bytes[start + count] = (byte) text.charAt(count);
    }
    key.truncate(start + count);
    return count;
  }

  /** As {@link KeyBuffer#putText} does. */
  private void putEscaped(int value) {
    if (value > 1) {
      key.put(value);
    } else {
      key.putBytes(0x101 + value, 2);
    }
  }

  private KeyWriter endPart(int start) {
    if (descends) {
      key.invert(start);
      descends = false;
    }
    return this;
  }
}
