package dev.shardsort.support.s3;

/**
 * How a multipart upload is cut into parts, which are numbered from 0 here. Some servers want all
 * but the last of one size, so they grow only in an object whose size is not known beforehand.
 *
 * @param firstBytes the size of the first part
 */
public record PartLayout(long firstBytes, boolean grows) {
  /** The least that S3 takes in a part that is not the last. */
  public static final long MIN_PART_BYTES = 5L << 20;

  public static final long MAX_OBJECT_BYTES = 5L << 40;

  /** Parts of 8 MiB that double after every thousand, and so end at 4 GiB. */
  public static final PartLayout UNKNOWN_SIZE = new PartLayout(8L << 20, true);

  private static final int MAX_PARTS = 10_000;
  private static final int PARTS_PER_DOUBLING = 1000;

  /** The smallest equal parts that can hold this much. */
  public static PartLayout forAtMost(long bytes) {
    return new PartLayout(
        Math.max(MIN_PART_BYTES, (Math.min(bytes, MAX_OBJECT_BYTES) - 1) / MAX_PARTS + 1), false);
  }

  /** The most that an object of this layout can hold. */
  public long capacityBytes() {
    return Math.min(MAX_OBJECT_BYTES, start(MAX_PARTS));
  }

  public long start(int part) {
    int doublings = doublings(part);
    long before = (firstBytes * PARTS_PER_DOUBLING) * ((1L << doublings) - 1);
    return before + (part - (long) doublings * PARTS_PER_DOUBLING) * size(part);
  }

  public long size(int part) {
    return firstBytes << doublings(part);
  }

  /** The part that holds a position. */
  public int partAt(long position) {
    int first = 0;
    while (grows && start(first + PARTS_PER_DOUBLING) <= position) {
      first += PARTS_PER_DOUBLING;
    }
    return first + (int) ((position - start(first)) / size(first));
  }

  private int doublings(int part) {
    return grows ? part / PARTS_PER_DOUBLING : 0;
  }
}
