package dev.shardsort.parquet.read;

import dev.shardsort.parquet.format.ByteCursor;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.Words;
import java.util.function.IntFunction;

/** Reads floating-point numbers in the encoding ALP, a vector at a time. */
final class AlpDecoder {
  private static final int MAX_EXPONENT = 18;

  // The format demands correctly rounded powers of ten, which parsing gives.
  private static final double[] DOUBLE_POWERS = new double[2 * MAX_EXPONENT + 1];
  private static final float[] FLOAT_POWERS = new float[DOUBLE_POWERS.length];

  static {
    for (int i = 0; i < DOUBLE_POWERS.length; i++) {
      DOUBLE_POWERS[i] = Double.parseDouble("1e" + (i - MAX_EXPONENT));
      FLOAT_POWERS[i] = Float.parseFloat("1e" + (i - MAX_EXPONENT));
    }
  }

  private final ByteCursor in;
  private final int width;
  private final int fullSize;
  private final long[] vector;
  private long left;
  private int size;
  private int next;

  /** {@code vectors} gives an array of at least a length. */
  AlpDecoder(ByteCursor in, int width, IntFunction<long[]> vectors) {
    if (in.fixed(2) != 0) {
      throw new ParquetException(
          "it has a kind of the encoding ALP that is not known; write it again with another");
    }
    int sizeBits = in.nextByte();
    ParquetException.check(sizeBits >= 3 && sizeBits <= 15, "its vectors have no valid size");
    this.in = in;
    this.width = width;
    this.left = in.fixed(Integer.BYTES);
    this.fullSize = (int) Math.min(left, 1 << sizeBits);
    this.vector = vectors.apply(fullSize);
    // The vectors follow each other, so their offsets are not needed.
    in.take(((left + (1 << sizeBits) - 1) >>> sizeBits) * Integer.BYTES);
  }

  /** The bits of the next number. */
  long next() {
    if (next == size) {
      readVector();
    }
    return vector[next++];
  }

  private void readVector() {
    ParquetException.check(left > 0, "a page has fewer values than it claims");
    size = (int) Math.min(left, fullSize);
    left -= size;
    next = 0;
    int exponent = in.nextByte();
    int factor = in.nextByte();
    long exceptions = in.fixed(Short.BYTES);
    long base = in.fixed(width);
    int bits = in.nextByte();
    ParquetException.check(
        exponent <= MAX_EXPONENT && factor <= exponent && bits <= Byte.SIZE * width,
        "a vector's header is not valid");
    int packed = in.take(((long) size * bits + 7) / Byte.SIZE);
    int up = MAX_EXPONENT + factor;
    int down = MAX_EXPONENT - exponent;
    for (int i = 0; i < size; i++) {
      long digits = base + Words.bits(in.bytes(), packed, (long) i * bits, bits);
      vector[i] =
          width == Float.BYTES
              ? Float.floatToRawIntBits(
                  (float) (int) digits * FLOAT_POWERS[up] * FLOAT_POWERS[down])
              : Double.doubleToRawLongBits(
                  (double) digits * DOUBLE_POWERS[up] * DOUBLE_POWERS[down]);
    }
    ByteCursor positions = in.slice(exceptions * Short.BYTES);
    while (positions.remaining() > 0) {
      int position = (int) positions.fixed(Short.BYTES);
      ParquetException.check(position < size, "an exception lies outside its vector");
      vector[position] = in.fixed(width);
    }
  }
}
