package dev.shardsort.record;

/**
 * What was noticed while records were read.
 *
 * @param droppedBytes of empty lines that are no records
 * @param invalidCells cells that do not fit their column's type
 * @param firstInvalidCell the position of the first record with one, or {@link Long#MAX_VALUE}
 */
public record ReadStatistics(long droppedBytes, long invalidCells, long firstInvalidCell) {
  public static final ReadStatistics NONE = new ReadStatistics(0, 0, Long.MAX_VALUE);

  /** These and some more, whose positions count from {@code base}. */
  public ReadStatistics plus(ReadStatistics more, long base) {
    return new ReadStatistics(
        droppedBytes + more.droppedBytes,
        invalidCells + more.invalidCells,
        more.invalidCells == 0
            ? firstInvalidCell
            : Math.min(firstInvalidCell, base + more.firstInvalidCell));
  }
}
