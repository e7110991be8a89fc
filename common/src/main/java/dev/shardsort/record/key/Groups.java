package dev.shardsort.record.key;

import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.support.bytes.ByteSearch;
import dev.shardsort.support.bytes.Hashes;
import java.util.Arrays;

/**
 * A key that has a group starts with it, and the group ends at the key's first zero. A group is the
 * cells of {@code --per}, or the path of a partition.
 */
public final class Groups {
  /** The most that a group may take of a key. */
  public static final int MAX_BYTES = 1 << 16;

  private Groups() {}

  /** Where the group of a key in a padded array ends, after its zero. */
  public static int end(byte[] key, int from, int to) {
    return ByteSearch.indexOf(key, from, to, (byte) 0) + 1;
  }

  /** The group of a key, with its zero. Empty if the key has been cut off before that. */
  public static byte[] of(byte[] key) {
    int end = end(Arrays.copyOf(key, key.length + RecordFormat.PADDING), 0, key.length);
    return Arrays.copyOf(key, end > key.length ? 0 : end);
  }

  /** A hash of a range of a padded array. */
  public static long hash(byte[] bytes, int from, int to) {
    long hash = (long) to - from;
    for (int at = from; at < to; at += Long.BYTES) {
      hash =
          Hashes.mix(
              hash
                  ^ (ByteSearch.word(bytes, at)
                      << (Byte.SIZE * Math.max(0, at + Long.BYTES - to))));
    }
    return hash;
  }
}
