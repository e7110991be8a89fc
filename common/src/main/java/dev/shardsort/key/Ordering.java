package dev.shardsort.key;

import java.util.Arrays;

/**
 * Which bytes of a record are its key. Keys compare as unsigned bytes, and a prefix comes first.
 *
 * @param skip bytes before the key
 * @param trim bytes after the key, such as a line's terminator
 */
public record Ordering(int skip, int trim) {
  /** Compares two keys. */
  public int compare(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
    return Arrays.compareUnsigned(a, aFrom, aTo, b, bFrom, bTo);
  }

  /** Compares two keys that each fill an array. */
  public int compare(byte[] a, byte[] b) {
    return compare(a, 0, a.length, b, 0, b.length);
  }
}
