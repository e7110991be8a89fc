package dev.shardsort.support.bytes;

/**
 * A stretch of some bytes that all lie in one place, such as one file.
 *
 * @param start where the stretch starts in the bytes that were asked
 * @param offset where it starts in the place
 */
public record Extent(long start, long length, ByteSource place, long offset) {
  public long end() {
    return start + length;
  }

  /** As it appears where the range from {@code from} to {@code to} is shown at {@code shownAt}. */
  public Extent within(long from, long to, long shownAt) {
    long first = Math.max(start, from);
    return new Extent(
        first - from + shownAt, Math.min(end(), to) - first, place, offset + first - start);
  }
}
