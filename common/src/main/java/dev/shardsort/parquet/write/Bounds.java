package dev.shardsort.parquet.write;

import dev.shardsort.parquet.format.Words;
import dev.shardsort.parquet.schema.ValueOrder;
import dev.shardsort.parquet.schema.ValueType;
import java.util.Arrays;
import java.util.Optional;

/** Finds the least and the greatest value of a page. NaN is neither. */
final class Bounds {
  /** Statistics have no more of a value than this. */
  static final int MAX_BYTES = 1 << 12;

  private final ValueType type;
  private final ValueOrder order;
  private long leastRank = Long.MAX_VALUE;
  private long greatestRank = Long.MIN_VALUE;
  private long least;
  private long greatest;
  private byte[] leastBytes = new byte[0];
  private byte[] greatestBytes = new byte[0];
  private long values;
  private long nans;

  /** Of a value that is longer than {@link #MAX_BYTES}, it has one byte more than that. */
  record Range(byte[] min, byte[] max) {
    Range join(Range other, ValueOrder order) {
      return new Range(
          order.compare(other.min, min) < 0 ? other.min : min,
          order.compare(other.max, max) > 0 ? other.max : max);
    }

    /** A range around this one whose ends have so many bytes at most, if there is one. */
    Optional<Range> shortened(ValueType type, int maxBytes) {
      if (min.length <= maxBytes && max.length <= maxBytes) {
        return Optional.of(this);
      }
      if (!type.mayBeText() || type.width() > 0) {
        return Optional.empty();
      }
      boolean isText = type.kind() == ValueType.Kind.STRING;
      int minEnd = Math.min(min.length, maxBytes);
      while (isText && minEnd > 0 && minEnd < min.length && continuesCharacter(min[minEnd])) {
        minEnd--;
      }
      byte[] lower = Arrays.copyOf(min, minEnd);
      return (max.length <= maxBytes ? Optional.of(max) : above(isText, maxBytes))
          .map(upper -> new Range(lower, upper));
    }

    /** The start of the greatest, with its last byte or character raised by one. */
    private Optional<byte[]> above(boolean isText, int maxBytes) {
      for (int last = maxBytes - 1; last >= 0; last--) {
        byte raised = (byte) (max[last] + 1);
        if (isText
            ? !continuesCharacter(max[last + 1])
                && (raised > 0 || (continuesCharacter(max[last]) && continuesCharacter(raised)))
            : raised != 0) {
          byte[] upper = Arrays.copyOf(max, last + 1);
          upper[last] = raised;
          return Optional.of(upper);
        }
      }
      return Optional.empty();
    }

    private static boolean continuesCharacter(byte value) {
      return (value & 0xc0) == 0x80;
    }
  }

  Bounds(ValueType type) {
    this.type = type;
    this.order = new ValueOrder(type);
  }

  void add(ValueBatch batch) {
    if (type.hasDefinedOrder() && batch.count > 0) {
      if (type.isShort()) {
        addNumbers(batch);
      } else {
        addBytes(batch);
      }
      values += batch.count;
    }
  }

  long nans() {
    return nans;
  }

  /** The range of all that was added, which is then forgotten. */
  Optional<Range> take() {
    Optional<Range> range = Optional.empty();
    if (values > nans) {
      // Readers expect -0 as the least and +0 as the greatest, whichever was there.
      long sign = 1L << (Byte.SIZE * type.width() - 1);
      range =
          Optional.of(
              type.isShort()
                  ? new Range(
                      Words.toBytes(order.isZero(least) ? sign : least, type.width()),
                      Words.toBytes(order.isZero(greatest) ? 0 : greatest, type.width()))
                  : new Range(leastBytes, greatestBytes));
    }
    leastRank = Long.MAX_VALUE;
    greatestRank = Long.MIN_VALUE;
    greatestBytes = new byte[0];
    values = 0;
    nans = 0;
    return range;
  }

  private void addNumbers(ValueBatch batch) {
    long low = leastRank;
    long high = greatestRank;
    for (int i = 0; i < batch.count; i++) {
      long value = batch.numbers[i];
      long rank = order.rank(value);
      // A NaN ranks beyond every number, so only what is outside the range need be looked at.
      if (rank < low || rank > high) {
        if (order.isNaN(value)) {
          nans++;
          continue;
        }
        least = rank <= low ? value : least;
        greatest = rank >= high ? value : greatest;
        low = Math.min(low, rank);
        high = Math.max(high, rank);
      }
    }
    leastRank = low;
    greatestRank = high;
  }

  /**
   * Here a rank is a value's first seven bytes and its length up to eight. Only longer ones with
   * the same rank must be compared.
   */
  private void addBytes(ValueBatch batch) {
    byte[] bytes = batch.bytes;
    boolean isDecimal = type.kind() == ValueType.Kind.DECIMAL;
    for (int i = 0; i < batch.count; i++) {
      int from = batch.starts[i];
      int length = batch.lengths[i];
      long start =
          Long.reverseBytes(Words.get(bytes, from))
              & ~(-1L >>> (Byte.SIZE * Math.min(length, Long.BYTES - 1)));
      long rank = isDecimal ? Long.BYTES : (start | Math.min(length, Long.BYTES)) ^ Long.MIN_VALUE;
      boolean isLong = (byte) rank == Long.BYTES;
      if (rank < leastRank
          || (rank == leastRank
              && isLong
              && order.compare(bytes, from, from + length, leastBytes, 0, leastBytes.length) < 0)) {
        leastRank = rank;
        leastBytes = Arrays.copyOfRange(bytes, from, from + Math.min(length, MAX_BYTES + 1));
      }
      if (rank > greatestRank
          || (rank == greatestRank
              && isLong
              && order.compare(bytes, from, from + length, greatestBytes, 0, greatestBytes.length)
                  > 0)) {
        greatestRank = rank;
        greatestBytes = Arrays.copyOfRange(bytes, from, from + Math.min(length, MAX_BYTES + 1));
      }
    }
  }
}
