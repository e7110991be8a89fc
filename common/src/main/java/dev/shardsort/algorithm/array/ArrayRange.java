package dev.shardsort.algorithm.array;

import java.util.Comparator;
import java.util.List;

/**
 * A range of an array, as the {@link ArrayDriver} sorts it. Positions count from the range's start.
 * Shards are sorted as copies, so the array is untouched until buckets are merged into it.
 *
 * @param <S> a sorted shard
 * @param <K> a key
 */
interface ArrayRange<S, K> {
  int size();

  /** How many elements are sorted fastest at once: about what the second-level cache holds. */
  int cachedElements();

  Comparator<? super K> order();

  /** Compares two elements where they lie. */
  int compare(int a, int b);

  void swap(int a, int b);

  /** Step 1: a sorted copy of a part of the range. */
  S sortedCopy(int from, int to);

  K keyAt(S shard, int position);

  /** Step 5: merges each shard's block, in the shards' order, into the range from {@code at} on. */
  void merge(List<ArrayBlock<S>> blocks, int size, int at);

  /** Writes a whole shard into the range. */
  void put(S shard, int at);

  /** The part of sorted shard k that goes into bucket j: the paper's X_{k,j}. */
  record ArrayBlock<S>(S shard, int from, int to) {
    /**
     * Copies blocks side by side into the target from {@code at} on, and returns where they end. An
     * element takes {@code width} places of its array.
     */
    static <S> int gather(List<ArrayBlock<S>> blocks, int width, S target, int at) {
      int end = at;
      for (ArrayBlock<S> block : blocks) {
        int length = (block.to - block.from) * width;
        System.arraycopy(block.shard, block.from * width, target, end, length);
        end += length;
      }
      return end;
    }
  }
}
