package dev.shardsort;

/**
 * Says what objects are sorted by. Only the calling thread uses it, once for each object.
 *
 * @param <T> the type of the objects
 */
@FunctionalInterface
public interface SortKey<T> {
  /**
   * Adds the parts of an object's key, the most significant first.
   *
   * @param value the object
   * @param key takes the parts. Where two keys agree so far, their next parts must have one type
   */
  void write(T value, KeyWriter key);
}
