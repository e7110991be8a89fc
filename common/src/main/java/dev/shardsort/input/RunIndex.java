package dev.shardsort.input;

import dev.shardsort.record.key.Ordering;
import java.util.Arrays;
import java.util.List;

/**
 * What one reading of a range of an input of {@code -m} has shown.
 *
 * @param isSorted if not, the rest says nothing
 * @param marks some evenly spaced records, from the first on
 * @param firstKey cut to {@link #END_KEY_BYTES}, as {@code lastKey} is
 */
public record RunIndex(boolean isSorted, List<Mark> marks, byte[] firstKey, byte[] lastKey) {
  public static final int MARK_KEY_BYTES = 256;
  public static final int END_KEY_BYTES = 4096;

  /** A record's place, and its key cut to {@link #MARK_KEY_BYTES}. */
  public record Mark(long place, byte[] key) {}

  /**
   * Asks for the place of the first record in a range that {@link #isPast} a splitter, or else the
   * range's end.
   */
  public record Search(long from, long to, byte[] splitter) {}

  /**
   * Whether a key belongs after a cut. Keys that start with the splitter stay on one side, so a key
   * that has been cut to the splitter's length gives the same answer.
   */
  public static boolean isPast(byte[] bytes, int from, int to, byte[] splitter, Ordering ordering) {
    return (Arrays.compareUnsigned(bytes, from, to, splitter, 0, splitter.length) >= 0)
        != ordering.descending();
  }
}
