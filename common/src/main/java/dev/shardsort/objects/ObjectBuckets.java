package dev.shardsort.objects;

import dev.shardsort.Sampling;
import dev.shardsort.algorithm.Sample;
import dev.shardsort.algorithm.Split;
import dev.shardsort.algorithm.Splitters;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.algorithm.run.RunPosition;
import dev.shardsort.algorithm.run.RunSearch;
import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.algorithm.run.SortedRun;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.storage.PageStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Steps 2 to 4 for objects. A bucket is cut only when it is needed. Buckets let threads merge side
 * by side, so one thread has just one.
 *
 * @param <K> what is sampled of an object
 */
final class ObjectBuckets<K> {
  private static final int DEFAULT_S = 16;

  /** A spilled block is read in whole pages, so one that is much smaller would be mostly waste. */
  private static final int MIN_BLOCK_BYTES = PageStore.PAGE_BYTES / 2;

  private final ObjectOrder<?, K> order;
  private final List<SortedRun> runs;
  private final List<TaggedKey<K>> splitters;

  /** Where the next block of each shard starts. */
  private final RunPosition[] starts;

  private int next;

  /** {@code bucketBytes} is what a bucket's objects should take on the heap. */
  ObjectBuckets(
      ObjectOrder<?, K> order,
      ObjectShards.Sorted shards,
      SortOptions options,
      MemoryBudget budget,
      long bucketBytes) {
    this.order = order;
    this.runs = shards.runs();
    this.starts = new RunPosition[runs.size()];
    Arrays.fill(starts, new RunPosition(0, 0, 0));
    long wanted =
        options
            .get(Settings.SHARDS)
            .map(Long::valueOf)
            .orElse(
                budget.threads() == 1 || runs.size() < 2
                    ? 1
                    : Math.min(
                        ObjectBatch.heapBytes(shards.count(), shards.bytes()) / bucketBytes
                            + budget.threads(),
                        shards.bytes() / runs.size() / MIN_BLOCK_BYTES));
    boolean regular = options.get(Settings.SAMPLING).equals(Optional.of(Sampling.REGULAR));
    int oversampling = options.get(Settings.OVERSAMPLING).orElse(regular ? 1 : DEFAULT_S);
    long fitting =
        budget.workBytes()
            / ObjectBatch.heapBytes(1, shards.longest())
            / oversampling
            / (regular ? runs.size() + 1 : 1);
    int buckets = (int) Math.min(Math.min(wanted, fitting), shards.count());
    long[] sizes = runs.stream().mapToLong(run -> run.end().records()).toArray();
    this.splitters =
        buckets < 2
            ? List.of()
            : splitters(
                regular
                    ? Sample.regular(sizes, buckets, oversampling)
                    : Sample.random(sizes, buckets, oversampling, options.seed()));
  }

  boolean hasNext() {
    return next <= splitters.size();
  }

  /** The blocks of the next bucket, in the order of their shards. */
  List<RunSlice> next() {
    List<RunSlice> blocks = new ArrayList<>();
    List<TaggedKey<K>> splitter = splitters.subList(next, Math.min(splitters.size(), ++next));
    for (int k = 0; k < runs.size(); k++) {
      RunSearch search = search(k);
      // Only a comparator that breaks its contract can put a cut before the last one.
      long cut = Math.max(starts[k].records(), Split.cut(k, order.keysOf(search), splitter, 1)[1]);
      RunPosition end = search.locate(cut);
      if (cut > starts[k].records()) {
        blocks.add(new RunSlice(runs.get(k).tape(), starts[k].offset(), end.offset(), 0, 0));
      }
      starts[k] = end;
    }
    return blocks;
  }

  private List<TaggedKey<K>> splitters(Sample sample) {
    List<TaggedKey<K>> keys = new ArrayList<>();
    for (int k = 0; k < runs.size(); k++) {
      keys.addAll(Sample.take(k, order.keysOf(search(k)), sample.positions(k)));
    }
    try {
      return Splitters.choose(sample, keys, order.keyOrder());
    } catch (IllegalArgumentException e) {
      // The JDK's sort has noticed a broken comparator. The input is used up, so it must still come
      // out.
      if (String.valueOf(e.getMessage()).contains("violates its general contract")) {
        return List.of();
      }
      throw e;
    }
  }

  private RunSearch search(int shard) {
    return new RunSearch(runs.get(shard), ObjectOrder.ORDERING, Integer.MAX_VALUE);
  }
}
