package dev.shardsort.kernel;

/**
 * What was noticed while records were read.
 *
 * @param droppedBytes of empty lines that are no records
 * @param misfits cells that do not fit their column's type
 * @param firstMisfit the position of the first record with one, or {@link Long#MAX_VALUE}
 */
public record Notes(long droppedBytes, long misfits, long firstMisfit) {
  public static final Notes NONE = new Notes(0, 0, Long.MAX_VALUE);

  /** These and some more, whose positions count from {@code base}. */
  public Notes plus(Notes more, long base) {
    return new Notes(
        droppedBytes + more.droppedBytes,
        misfits + more.misfits,
        more.misfits == 0 ? firstMisfit : Math.min(firstMisfit, base + more.firstMisfit));
  }
}
