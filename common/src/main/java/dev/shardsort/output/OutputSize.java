package dev.shardsort.output;

/**
 * How large the records of an output can get.
 *
 * @param isExact whether they are the sorted records as they are, so that {@link Bucket#bounds}
 *     tells where each bucket starts
 */
public record OutputSize(long mostBytes, boolean isExact) {
  public static final OutputSize UNKNOWN = new OutputSize(Long.MAX_VALUE / 4, false);

  /**
   * With so many other bytes, and a sixteenth more for footers and for what compression makes
   * larger.
   */
  public long mostStoredBytes(long otherBytes) {
    return mostBytes + otherBytes + (mostBytes + otherBytes) / 16;
  }
}
