package dev.shardsort.parquet.schema;

import dev.shardsort.parquet.format.Words;
import dev.shardsort.parquet.schema.ValueType.Kind;
import dev.shardsort.record.key.KeyBuffer;
import dev.shardsort.record.key.KeyEncoder;
import java.util.Arrays;

/** The order of one type's values. NaN is above all numbers, and -0 equals 0. */
public final class ValueOrder implements KeyEncoder {
  /**
   * A key's first byte is within nine of this, also when it is inverted. So others can mark what
   * has no value.
   */
  public static final int MIDDLE = 0x80;

  private static final long HALF_INFINITY = 0x7c00L << 48;

  private final ValueType type;
  private final boolean isBigEndian;
  private final int shift;
  private final long signBit;
  private final long floatBits;
  private final long infinity;

  public ValueOrder(ValueType type) {
    Kind kind = type.kind();
    boolean isFloat = kind == Kind.FLOAT;
    boolean isSigned =
        type.isBytes()
            ? kind == Kind.DECIMAL || isFloat
            : kind != Kind.UNSIGNED && kind != Kind.BOOLEAN;
    this.type = type;
    this.isBigEndian = type.isBytes() && !isFloat;
    this.shift = Long.SIZE - Byte.SIZE * type.width();
    this.signBit = isSigned ? 0 : Long.MIN_VALUE;
    this.floatBits = isFloat ? Long.MAX_VALUE : 0;
    this.infinity =
        !isFloat
            ? Long.MAX_VALUE
            : type.width() == Short.BYTES
                ? HALF_INFINITY
                : type.width() == Float.BYTES
                    ? (long) Float.floatToRawIntBits(Float.POSITIVE_INFINITY) << Integer.SIZE
                    : Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);
  }

  /**
   * For a {@link ValueType#isShort short} value that is no NaN: a number that compares as it does,
   * but for -0.
   */
  public long rank(long value) {
    long aligned = isBigEndian ? Long.reverseBytes(value) : value << shift;
    return aligned ^ signBit ^ (aligned >> (Long.SIZE - 1) & floatBits);
  }

  public boolean isNaN(long value) {
    return (value << shift & Long.MAX_VALUE) > infinity;
  }

  /** Whether a short value is a floating-point zero of either sign. */
  public boolean isZero(long value) {
    return floatBits != 0 && (value << shift & Long.MAX_VALUE) == 0;
  }

  /** The array is padded. */
  @Override
  public void encode(byte[] bytes, int from, int to, KeyBuffer key) {
    if (type.isShort() && floatBits == 0) {
      long rank = rank(Words.get(bytes, from, type.width()));
      encodeInteger(
          signBit == 0 ? rank >> shift : (rank ^ signBit) >>> shift, signBit == 0 && rank < 0, key);
      return;
    }
    key.put(MIDDLE);
    if (type.isShort()) {
      long value = Words.get(bytes, from, type.width());
      long rank = isNaN(value) ? Long.MAX_VALUE : isZero(value) ? 0 : rank(value);
      key.putBytes((rank ^ Long.MIN_VALUE) >>> shift, type.width());
    } else if (type.kind() == Kind.DECIMAL) {
      encodeDecimal(bytes, from, to, key);
    } else if (type.kind() == Kind.INT96 || type.isWideTimestamp()) {
      key.putBytes(
          Words.get(bytes, from + Long.BYTES, Integer.BYTES) ^ Integer.MIN_VALUE, Integer.BYTES);
      key.putBytes(Words.get(bytes, from) ^ (type.isBytes() ? 0 : Long.MIN_VALUE), Long.BYTES);
    } else if (type.kind() == Kind.INTERVAL) {
      // Months, days and milliseconds.
      for (int at = from; at < to; at += Integer.BYTES) {
        key.putBytes(Words.get(bytes, at, Integer.BYTES), Integer.BYTES);
      }
    } else if (type.width() > 0) {
      key.put(bytes, from, to);
    } else {
      key.putText(bytes, from, to);
    }
  }

  /**
   * Compares two values of a type whose order Parquet defines. Byte arrays may have been cut short.
   */
  public int compare(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
    if (isBigEndian && type.kind() != Kind.DECIMAL) {
      return Arrays.compareUnsigned(a, aFrom, aTo, b, bFrom, bTo);
    }
    if (isBigEndian && aTo - aFrom == bTo - bFrom && aTo > aFrom) {
      return a[aFrom] != b[bFrom]
          ? a[aFrom] - b[bFrom]
          : Arrays.compareUnsigned(a, aFrom, aTo, b, bFrom, bTo);
    }
    return Arrays.compareUnsigned(keyOf(a, aFrom, aTo), keyOf(b, bFrom, bTo));
  }

  public int compare(byte[] a, byte[] b) {
    return compare(a, 0, a.length, b, 0, b.length);
  }

  private byte[] keyOf(byte[] bytes, int from, int to) {
    KeyBuffer key = new KeyBuffer();
    encode(Arrays.copyOfRange(bytes, from, to + Words.PADDING), 0, to - from, key);
    return key.toArray();
  }

  /**
   * The sign and the number of bytes that matter, and then those. Short keys are sorted in fewer
   * rounds.
   */
  private static void encodeInteger(long value, boolean isNegative, KeyBuffer key) {
    int length =
        Long.BYTES - Long.numberOfLeadingZeros((isNegative ? ~value : value) | 1) / Byte.SIZE;
    key.put(isNegative ? MIDDLE - length : MIDDLE + length);
    key.putBytes(value, length);
  }

  /**
   * Two's complement of any length: the sign and the number of bytes that matter, and then those.
   */
  private static void encodeDecimal(byte[] bytes, int from, int to, KeyBuffer key) {
    int sign = from < to && bytes[from] < 0 ? -1 : 0;
    int first = from;
    while (first < to && bytes[first] == sign) {
      first++;
    }
    int start = key.length();
    key.putCount(MIDDLE, to - first);
    if (sign < 0) {
      key.invert(start);
    }
    key.put(bytes, first, to);
  }
}
