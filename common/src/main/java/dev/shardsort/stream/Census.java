package dev.shardsort.stream;

import dev.shardsort.io.Misfits;
import dev.shardsort.io.Source;
import dev.shardsort.step.Recipe;
import dev.shardsort.storage.Budget;
import dev.shardsort.storage.ByteSink;
import java.math.BigInteger;
import java.util.List;
import java.util.OptionalLong;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * What one pass over some files finds.
 *
 * @param checksum the sum of the records' CRC-32s, as the Sort Benchmark's valsort prints it
 * @param fingerprint a sum of wider, non-linear hashes: changes that cancel in the checksum, such
 *     as bytes swapped between two records, do not cancel here
 * @param duplicateKeys records whose key equals the one before
 * @param firstDisorder the number, from 1, of the first record that is less than the one before
 */
public record Census(
    long records,
    BigInteger checksum,
    long fingerprint,
    long duplicateKeys,
    long unorderedRecords,
    OptionalLong firstDisorder) {

  /** Reads the sources. Order is judged within each, not from one to the next. */
  public static Census take(List<Source> sources, Recipe recipe, Budget budget) {
    Counter counter = new Counter();
    for (Source source : sources) {
      try (RecordStream stream = new RecordStream(source, recipe, budget, new Misfits())) {
        while (stream.advance()) {
          counter.add(stream);
        }
      }
    }
    return counter.census();
  }

  /** Whether both passes saw the same records, in whatever order. */
  public boolean hasSameRecords(Census other) {
    return records == other.records
        && checksum.equals(other.checksum)
        && fingerprint == other.fingerprint;
  }

  private static final class Counter {
    private final CRC32 crc = new CRC32();
    private final CRC32C otherCrc = new CRC32C();
    private final ByteSink bothCrcs =
        (bytes, offset, length) -> {
          crc.update(bytes, offset, length);
          otherCrc.update(bytes, offset, length);
        };
    private long records;
    private long sumLow;
    private long sumHigh;
    private long fingerprint;
    private long duplicateKeys;
    private long unorderedRecords;
    private OptionalLong firstDisorder = OptionalLong.empty();

    void add(RecordStream stream) {
      records++;
      crc.reset();
      otherCrc.reset();
      stream.writeRecord(bothCrcs);
      sumLow += crc.getValue();
      sumHigh += sumLow >>> Integer.SIZE;
      sumLow &= 0xffffffffL;
      fingerprint += scramble(crc.getValue() << Integer.SIZE | otherCrc.getValue());
      int order = stream.comparePrevious();
      duplicateKeys += order == 0 ? 1 : 0;
      if (order > 0 && unorderedRecords++ == 0) {
        firstDisorder = OptionalLong.of(stream.number());
      }
    }

    Census census() {
      BigInteger sum =
          BigInteger.valueOf(sumHigh).shiftLeft(Integer.SIZE).add(BigInteger.valueOf(sumLow));
      return new Census(records, sum, fingerprint, duplicateKeys, unorderedRecords, firstDisorder);
    }

    private static long scramble(long value) {
      long golden = 0x9e3779b97f4a7c15L;
      long mixed = (value ^ (value >>> 31)) * golden;
      mixed = (mixed ^ (mixed >>> 29)) * golden;
      return mixed ^ (mixed >>> 32);
    }
  }
}
