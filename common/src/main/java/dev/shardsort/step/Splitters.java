package dev.shardsort.step;

import dev.shardsort.format.RecordFormat;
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
  public static <K> List<Tagged<K>> choose(
      Sample sample, List<Tagged<K>> keys, Comparator<? super K> order) {
    List<Tagged<K>> ordered = new ArrayList<>(keys);
    ordered.sort(Tagged.order(order));
    List<Tagged<K>> splitters = new ArrayList<>();
    long total = sample.totalWeight();
    long passed = 0;
    for (Tagged<K> key : ordered) {
      passed += sample.weight(key);
      while (splitters.size() < sample.buckets() - 1
          && passed >= RecordFormat.share(total, splitters.size() + 1, sample.buckets())) {
        splitters.add(key);
      }
    }
    return splitters;
  }
}
