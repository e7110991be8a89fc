package dev.shardsort.algorithm;

import dev.shardsort.algorithm.run.SortedKeys;
import java.util.List;

/** Step 4: finds each splitter in a sorted shard, which cuts it into the blocks X_{k,j}. */
public final class Split {
  private Split() {}

  /** Block j is the shard's records from {@code result[j]} to {@code result[j + 1]}. */
  public static <K> long[] cut(
      int shard, SortedKeys<K> keys, List<TaggedKey<K>> splitters, int buckets) {
    long[] cuts = new long[buckets + 1];
    for (int j = 0; j < buckets; j++) {
      cuts[j + 1] = j < splitters.size() ? countUpTo(splitters.get(j), shard, keys) : keys.size();
    }
    return cuts;
  }

  /** Among keys equal to the splitter's, the tag decides. */
  private static <K> long countUpTo(TaggedKey<K> splitter, int shard, SortedKeys<K> keys) {
    if (shard != splitter.shard()) {
      return keys.countBefore(splitter.key(), shard < splitter.shard());
    }
    // A long key may have been shortened in the sample, and then lies elsewhere than its position.
    long less = keys.countBefore(splitter.key(), false);
    long notGreater = keys.countBefore(splitter.key(), true);
    return Math.max(less, Math.min(notGreater, splitter.position() + 1));
  }
}
