package dev.shardsort.objects;

import dev.shardsort.KeyWriter;
import dev.shardsort.algorithm.baseline.BatchSort;
import dev.shardsort.algorithm.run.RunSearch;
import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.algorithm.run.SortedKeys;
import dev.shardsort.record.SortedRecord;
import dev.shardsort.record.key.Ordering;
import java.util.Comparator;
import java.util.List;

/**
 * All that differs between a sort by key and one by comparator.
 *
 * @param <T> the type of the objects
 * @param <K> what is sampled of one
 */
interface ObjectOrder<T, K> {
  /** A record's key is what stands before it, which for a comparator is nothing. */
  Ordering ORDERING = Ordering.NONE;

  /** Whether it needs the objects themselves for sorting and merging. */
  boolean comparesObjects();

  void writeKey(T object, KeyWriter key);

  /** Step 1, for a batch whose objects are in this list if it {@link #comparesObjects}. */
  BatchSort baseline(List<T> objects);

  /** Steps 2 and 4. */
  SortedKeys<K> keysOf(RunSearch run);

  /** Step 3. */
  Comparator<? super K> keyOrder();

  /** Step 5: a stable merge of as many slices as memory has room for. */
  Merged<T> merge(List<RunSlice> slices);

  /** Sorted records, which their reader pulls one at a time. */
  interface Merged<T> {
    boolean next();

    SortedRecord record();

    T object();
  }
}
