package dev.shardsort.s3;

/**
 * How a multipart upload is cut into parts, which are numbered from 0 here. All but the last have
 * one size, as some servers demand.
 */
public record PartLayout(long partBytes) {
  /** The least that S3 takes in a part that is not the last. */
  public static final long MIN_PART_BYTES = 5L << 20;

  public static final long MAX_OBJECT_BYTES = 5L << 40;

  /** Parts of 525 MiB, which can hold the largest object. */
  public static final PartLayout UNKNOWN_SIZE = forAtMost(MAX_OBJECT_BYTES);

  private static final int MAX_PARTS = 10_000;

  /** The smallest parts that can hold this much. */
  public static PartLayout forAtMost(long bytes) {
    return new PartLayout(
        Math.max(MIN_PART_BYTES, (Math.min(bytes, MAX_OBJECT_BYTES) - 1) / MAX_PARTS + 1));
  }

  /** The most that an object of this layout can hold. */
  public long capacityBytes() {
    return Math.min(MAX_OBJECT_BYTES, start(MAX_PARTS));
  }

  public long start(int part) {
    return part * partBytes;
  }

  /** The part that holds a position. */
  public int partAt(long position) {
    return (int) (position / partBytes);
  }
}
