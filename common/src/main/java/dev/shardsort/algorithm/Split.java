package dev.shardsort.algorithm;

import dev.shardsort.algorithm.run.SortedKeys;
import dev.shardsort.record.GroupEdges;
import dev.shardsort.record.key.Groups;
import dev.shardsort.record.key.Ordering;
import java.util.ArrayList;
import java.util.Collections;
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

  /**
   * For each cut, how many records the shard has on either side of it in the group of its splitter.
   */
  public static List<GroupEdges> groupEdges(
      SortedKeys<byte[]> keys, List<TaggedKey<byte[]>> splitters, long[] cuts, Ordering ordering) {
    List<GroupEdges> edges = new ArrayList<>(Collections.nCopies(cuts.length, GroupEdges.NONE));
    for (int j = 0; j < splitters.size(); j++) {
      // A splitter that was cut off within its group lies between groups.
      byte[] group = Groups.of(splitters.get(j).key());
      if (group.length > 0) {
        long oneEnd = keys.countBefore(group, ordering.descending());
        group[group.length - 1]++;
        long otherEnd = keys.countBefore(group, ordering.descending());
        edges.set(
            j + 1,
            new GroupEdges(
                cuts[j + 1] - Math.min(oneEnd, otherEnd),
                Math.max(oneEnd, otherEnd) - cuts[j + 1]));
      }
    }
    return edges;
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
