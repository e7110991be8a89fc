package dev.shardsort.tools.validate;

import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordBatch;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.Hashes;
import java.math.BigInteger;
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
 * @param surplusRecords those beyond the limit of their group
 * @param firstDisorder the number, from 1, of the first record that is less than the one before
 */
public record ValidationSummary(
    long records,
    BigInteger checksum,
    long fingerprint,
    long duplicateKeys,
    long unorderedRecords,
    long surplusRecords,
    OptionalLong firstDisorder,
    ReadStatistics read) {

  /** Reads the sources from one number to another as one file. */
  public static ValidationSummary of(CheckedInput input, int from, int to) {
    Counter counter = new Counter();
    return counter.summary(
        OrderScan.run(
            input,
            from,
            to,
            (batch, record, order, source, reader) ->
                isOnTop(input.spec(), batch, record) || counter.add(batch, record, order)));
  }

  /**
   * A later file's lines before its first record become part of the output's top, where they are no
   * record.
   */
  private static boolean isOnTop(SortSpec spec, RecordBatch batch, int record) {
    return record == 0
        && spec.format().roleOf(batch.bytes(), batch.recordFrom(0), batch.to(0), true)
            == RecordFormat.Role.TOP;
  }

  /** Whether both passes saw the same records, in whatever order. */
  public boolean hasSameRecords(ValidationSummary other) {
    return records == other.records
        && checksum.equals(other.checksum)
        && fingerprint == other.fingerprint;
  }

  private static final class Counter {
    private final CRC32 crc = new CRC32();
    private final CRC32C otherCrc = new CRC32C();

    private long records;
    private long sumLow;
    private long sumHigh;
    private long fingerprint;
    private long duplicateKeys;
    private long unorderedRecords;
    private long surplusRecords;
    private OptionalLong firstDisorder = OptionalLong.empty();

    boolean add(RecordBatch batch, int record, int order) {
      int from = batch.recordFrom(record);
      records++;
      crc.reset();
      otherCrc.reset();
      crc.update(batch.bytes(), from, batch.to(record) - from);
      otherCrc.update(batch.bytes(), from, batch.to(record) - from);
      sumLow += crc.getValue();
      sumHigh += sumLow >>> Integer.SIZE;
      sumLow &= 0xffffffffL;
      fingerprint += Hashes.mix(crc.getValue() << Integer.SIZE | otherCrc.getValue());

      duplicateKeys += order == 0 ? 1 : 0;
      if (order == OrderScan.SURPLUS) {
        surplusRecords++;
      } else if (order < 0 && unorderedRecords++ == 0) {
        firstDisorder = OptionalLong.of(records);
      }
      return true;
    }

    ValidationSummary summary(ReadStatistics read) {
      BigInteger sum =
          BigInteger.valueOf(sumHigh).shiftLeft(Integer.SIZE).add(BigInteger.valueOf(sumLow));
      return new ValidationSummary(
          records,
          sum,
          fingerprint,
          duplicateKeys,
          unorderedRecords,
          surplusRecords,
          firstDisorder,
          read);
    }
  }
}
