package dev.shardsort.algorithm.run;

/**
 * A sorted shard as sampling and splitting see it.
 *
 * @param <K> the type of a key
 */
public interface SortedKeys<K> {
  long size();

  K keyAt(long position);

  /** How many keys are less than this one, or with {@code orEqual} not greater. */
  long countBefore(K key, boolean orEqual);
}
