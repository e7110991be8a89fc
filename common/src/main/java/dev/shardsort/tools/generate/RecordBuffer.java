package dev.shardsort.tools.generate;

import dev.shardsort.support.bytes.ByteSink;

/**
 * Gathers records into large writes. Room is checked once a record, by {@link #endRecord}, so no
 * record may be longer than {@link #MAX_RECORD_BYTES}.
 */
final class RecordBuffer {
  static final int MAX_RECORD_BYTES = 1024;

  /** A write of this size needs few system calls, and still fits the cache. */
  private static final int WRITE_BYTES = 256 * 1024;

  private final byte[] bytes = new byte[WRITE_BYTES + MAX_RECORD_BYTES];
  private final ByteSink out;
  private int size;

  RecordBuffer(ByteSink out) {
    this.out = out;
  }

  /** Appends the low eight bits of {@code value}. */
  void put(int value) {
    bytes[size++] = (byte) value;
  }

  void put(byte[] values) {
    System.arraycopy(values, 0, bytes, size, values.length);
    size += values.length;
  }

  void putAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      put(text.charAt(i));
    }
  }

  /** Appends {@code value}, which must be above {@code Long.MIN_VALUE}, in decimal. */
  void putDecimal(long value) {
    if (value < 0) {
      put('-');
    }
    long magnitude = Math.abs(value);
    int digits = 1;
    for (long rest = magnitude / 10; rest > 0; rest /= 10) {
      digits++;
    }
    putDigits(magnitude, digits);
  }

  /** Appends the last {@code digits} decimal digits of a non-negative value, padded with zeros. */
  void putDigits(long value, int digits) {
    long rest = value;
    for (int at = size + digits - 1; at >= size; at--) {
      bytes[at] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
    size += digits;
  }

  void endRecord() {
    if (size >= WRITE_BYTES) {
      flush();
    }
  }

  void flush() {
    out.write(bytes, 0, size);
    size = 0;
  }
}
