package dev.shardsort.algorithm;

import dev.shardsort.record.key.Groups;
import dev.shardsort.record.key.Ordering;
import dev.shardsort.reduce.Reducer;
import dev.shardsort.support.bytes.Proportion;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Step 3: orders the sample and takes evenly spaced keys from it. With equal shards that is every
 * s-th key, as in the paper.
 */
public final class Splitters {
  private Splitters() {}

  /**
   * The p − 1 splitters, ascending: splitter j is the last key of bucket j. There are none if the
   * sample is empty.
   *
   * @param keys what {@link Sample#take} returned for all shards, in any order
   */
  public static <K> List<TaggedKey<K>> choose(
      Sample sample, List<TaggedKey<K>> keys, Comparator<? super K> order) {
    List<TaggedKey<K>> ordered = new ArrayList<>(keys);
    ordered.sort(TaggedKey.order(order));
    List<TaggedKey<K>> splitters = new ArrayList<>();
    long total = sample.totalWeight();
    long passed = 0;
    for (TaggedKey<K> key : ordered) {
      passed += sample.weight(key);
      while (splitters.size() < sample.buckets() - 1
          && passed >= Proportion.of(total, splitters.size() + 1, sample.buckets())) {
        splitters.add(key);
      }
    }
    return splitters;
  }

  /**
   * The splitters of a file's sort, which keep in one bucket what the reducer must see together.
   */
  public static List<TaggedKey<byte[]>> choose(
      Sample sample, List<TaggedKey<byte[]>> keys, Ordering ordering, Reducer.Scope scope) {
    if (scope == Reducer.Scope.OUTPUT) {
      return List.of();
    }
    List<TaggedKey<byte[]>> splitters = choose(sample, keys, ordering::compare);
    if (scope != Reducer.Scope.RECORD) {
      splitters.replaceAll(
          splitter -> {
            byte[] group = scope == Reducer.Scope.GROUP ? Groups.of(splitter.key()) : new byte[0];
            return new TaggedKey<>(group.length > 0 ? group : splitter.key(), Integer.MAX_VALUE, 0);
          });
    }
    return splitters;
  }
}
