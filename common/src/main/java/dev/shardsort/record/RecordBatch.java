package dev.shardsort.record;

import dev.shardsort.record.key.Anomaly;
import dev.shardsort.record.key.CurveSample;
import dev.shardsort.record.key.Groups;
import dev.shardsort.record.key.KeyPrefix;
import dev.shardsort.record.key.Ordering;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Records whose {@link Ordering bodies} lie one after another in a padded array: the input's own
 * array, or with encoded keys a copy. A {@link BatchFiller} fills one instance again and again.
 */
public final class RecordBatch {
  /**
   * The inputs of a merge are read side by side, so each gets a range of places that is its own.
   */
  public static final long PLACES_PER_INPUT = 1L << 44;

  private final Ordering ordering;
  private final int[] bounds;
  private final int[] encodedLengths;
  private byte[] bytes;

  /** A record's place is the first place and its offset. */
  private int[] placeOffsets;

  private long firstPlace;

  /** For each record, the number and then the size of those that it stands for. */
  private final int @Nullable [] duplicates;

  private final boolean duplicatesAreCopies;

  private int count;

  private ReadStatistics readStatistics = ReadStatistics.NONE;

  /**
   * @param encodedLengths empty if keys are not encoded
   * @param duplicates for each record, the number and then the size of the others that it stands
   *     for
   * @param asCopies whether the others are identical, and remain records of their own
   */
  public RecordBatch(
      Ordering ordering,
      byte[] bodies,
      int[] bounds,
      int[] encodedLengths,
      int @Nullable [] duplicates,
      int count,
      boolean asCopies) {
    this.ordering = ordering;

    this.bytes = bodies;
    this.bounds = bounds;
    this.encodedLengths = encodedLengths;
    this.placeOffsets = bounds;
    this.duplicates = duplicates;
    this.duplicatesAreCopies = asCopies;
    this.count = count;
  }

  /** Says that its bounds and lengths have been set for other records. */
  void refilled(byte[] bodies, long place, int[] offsets, ReadStatistics read) {
    bytes = bodies;
    firstPlace = place;
    placeOffsets = offsets;
    count = (int) read.records().records();
    readStatistics = read;
  }

  /**
   * Where a record starts in the job's input. It is known until a record has been {@link #move
   * moved}.
   */
  public long place(int record) {
    return firstPlace + placeOffsets[record];
  }

  /**
   * Gives a record a number that is not higher, to close the gap that dropped records have left.
   * Records must be moved in their order, and the batch then {@link #truncate truncated}.
   */
  public void move(int record, int newNumber) {
    if (newNumber < record) {
      int length = to(record) - bodyFrom(record);
      System.arraycopy(bytes, bodyFrom(record), bytes, bounds[newNumber], length);
      bounds[newNumber + 1] = bounds[newNumber] + length;
      if (encodedLengths.length > 0) {
        encodedLengths[newNumber] = encodedLengths[record];
      }
    }
  }

  /** Where the {@link Groups group} of a record's key ends. */
  public int groupTo(int record) {
    return Groups.end(bytes, keyFrom(record), keyTo(record));
  }

  public boolean haveSameGroup(int a, int b) {
    int length = groupTo(a) - keyFrom(a);
    return length <= keyTo(b) - keyFrom(b)
        && KeyPrefix.sharedBytes(bytes, keyFrom(a), bytes, keyFrom(b), length) == length;
  }

  /** Adds to its statistics that so many records have an anomaly, from one record on. */
  public void mark(Anomaly kind, long records, int first) {
    readStatistics =
        readStatistics.plus(
            new ReadStatistics(
                Amount.NONE,
                0,
                true,
                List.of(),
                List.of(new ReadStatistics.Count(kind, records, place(first))),
                List.of()));
  }

  /**
   * How a record compares with the one before it, which for the first has this key, if there is
   * one.
   */
  public int compareWithPrevious(int record, byte @Nullable [] lastKey) {
    return record > 0
        ? compareKeys(record, record - 1)
        : lastKey == null ? 1 : compareKey(0, lastKey);
  }

  public void addKeysTo(CurveSample sample) {
    for (int record = 0; record < count; record++) {
      sample.add(bytes, keyFrom(record), keyTo(record));
    }
  }

  public byte[] copyKey(int record) {
    return Arrays.copyOfRange(bytes, keyFrom(record), keyTo(record));
  }

  public void dropFirst(int records) {
    for (int record = records; record < count && records > 0; record++) {
      move(record, record - records);
    }
    count -= records;
  }

  public boolean duplicatesAreCopies() {
    return duplicatesAreCopies;
  }

  public void truncate(int newCount) {
    count = newCount;
  }

  /** How many other records this one stands for. */
  public int duplicates(int record) {
    return duplicates == null ? 0 : duplicates[2 * record];
  }

  /** The size of the other records that this one stands for. */
  public int duplicateBytes(int record) {
    return duplicates == null ? 0 : duplicates[2 * record + 1];
  }

  /** The records that a range of {@code order} names, with those that they stand for. */
  public Amount amount(int[] order, int from, int to) {
    long records = 0;
    long size = 0;
    for (int i = from; i < to; i++) {
      records += 1L + duplicates(order[i]);
      size += (long) to(order[i]) - recordFrom(order[i]) + duplicateBytes(order[i]);
    }
    return new Amount(records, size);
  }

  public int capacity() {
    return bounds.length - 1;
  }

  /** Whether the last fill took as many records as there is room for. */
  public boolean isFull() {
    return count == capacity();
  }

  /** What the last fill noticed, and how many records it took. */
  public ReadStatistics readStatistics() {
    return readStatistics;
  }

  public int count() {
    return count;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int bodyFrom(int record) {
    return bounds[record];
  }

  public int recordFrom(int record) {
    return bounds[record] + encodedLength(record);
  }

  /** Where both the body and the record end. */
  public int to(int record) {
    return bounds[record + 1];
  }

  public int keyFrom(int record) {
    return bounds[record] + ordering.skip();
  }

  public int keyTo(int record) {
    return ordering.coversRecord()
        ? bounds[record + 1] - ordering.trim()
        : recordFrom(record) - (ordering.hasSpelling() ? Integer.BYTES : 0);
  }

  public int encodedLength(int record) {
    return encodedLengths.length == 0 ? 0 : encodedLengths[record];
  }

  public long prefixMask() {
    return ordering.prefixMask();
  }

  public int compareKey(int record, byte[] key) {
    return ordering.compare(bytes, keyFrom(record), keyTo(record), key, 0, key.length);
  }

  public int compareKeys(int a, int b) {
    return ordering.compare(bytes, keyFrom(a), keyTo(a), bytes, keyFrom(b), keyTo(b));
  }

  /** Compares by key and then by position, so that no two records are equal. */
  public int compare(int a, int b) {
    int order = compareKeys(a, b);
    return order != 0 ? order : a - b;
  }
}
