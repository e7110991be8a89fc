package dev.shardsort.record.key;

import dev.shardsort.support.bytes.ByteSearch;
import java.util.Arrays;
import java.util.List;

/**
 * Ranks the keys of one column among evenly spaced keys of a sample. Ranks are even however the
 * values are spread.
 */
final class Quantiles {
  static final int RANK_BITS = 10;

  /** So many keys give ranks from 0 to that number. */
  static final int COUNT = (1 << RANK_BITS) - 1;

  /** Only this much of a key is sampled and ranked. */
  static final int KEY_BYTES = 127;

  private final byte[][] keys;

  /** The first word of each key, which settles most comparisons. */
  private final long[] prefixes;

  Quantiles(List<byte[]> sorted) {
    keys = sorted.toArray(new byte[0][]);
    prefixes = new long[keys.length];
    for (int i = 0; i < keys.length; i++) {
      prefixes[i] =
          prefixOf(Arrays.copyOf(keys[i], keys[i].length + Long.BYTES), 0, keys[i].length);
    }
  }

  /**
   * A key that is a quantile several times takes the middle of their ranks. The array is padded.
   */
  int rank(byte[] bytes, int from, int to) {
    int end = Math.min(to, from + KEY_BYTES);
    long prefix = prefixOf(bytes, from, end);
    int below = countBelow(prefix, bytes, from, end, 0);
    boolean isQuantile = below < keys.length && compare(below, prefix, bytes, from, end) == 0;
    return isQuantile ? (below + countBelow(prefix, bytes, from, end, 1)) / 2 : below;
  }

  /** How many quantiles compare with a key as less than {@code bound}. */
  private int countBelow(long prefix, byte[] bytes, int from, int to, int bound) {
    int count = 0;
    for (int step = (keys.length + 1) / 2; step > 0; step /= 2) {
      // The sign selects without a branch, which would be mispredicted every other time.
      count +=
          step & (compare(count + step - 1, prefix, bytes, from, to) - bound) >> (Integer.SIZE - 1);
    }
    return count;
  }

  private int compare(int quantile, long prefix, byte[] bytes, int from, int to) {
    return prefixes[quantile] != prefix
        ? (int) ((prefixes[quantile] - prefix) >> (Long.SIZE - 1)) | 1
        : Arrays.compareUnsigned(keys[quantile], 0, keys[quantile].length, bytes, from, to);
  }

  /** It is not negative, so two can be subtracted. */
  private static long prefixOf(byte[] bytes, int from, int to) {
    long word = Long.reverseBytes(ByteSearch.word(bytes, from));
    return (to - from >= Long.BYTES ? word : word & ~(-1L >>> (Byte.SIZE * (to - from)))) >>> 1;
  }
}
