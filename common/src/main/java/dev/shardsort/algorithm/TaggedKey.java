package dev.shardsort.algorithm;

import java.util.Comparator;

/**
 * A sampled key and where it came from. The tag makes equal keys distinct: the order is key, then
 * shard, then position, which is the order of the stable output. Only samples and splitters are
 * tagged.
 *
 * @param <K> the type of a key
 */
public record TaggedKey<K>(K key, int shard, long position) {
  static <K> Comparator<TaggedKey<K>> order(Comparator<? super K> keys) {
    return (a, b) -> {
      int order = keys.compare(a.key, b.key);
      if (order != 0) {
        return order;
      }
      return a.shard != b.shard ? a.shard - b.shard : Long.compare(a.position, b.position);
    };
  }
}
