package dev.shardsort.algorithm.array;

import static java.util.Objects.requireNonNull;

import dev.shardsort.Sampling;
import dev.shardsort.algorithm.Sample;
import dev.shardsort.algorithm.Split;
import dev.shardsort.algorithm.Splitters;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.algorithm.run.SortedKeys;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.bytes.Bisection;
import dev.shardsort.support.bytes.Proportion;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The five steps over an array. Whatever is thrown, the array keeps all its elements. */
final class ArrayDriver<S, K> {
  /** Step 4 finds p² blocks, so a larger array gets larger shards and not more of them. */
  private static final int MAX_SHARDS = 256;

  /** Less than this is not worth waking another thread for. */
  private static final int MIN_PARALLEL_ELEMENTS = 1 << 14;

  private static final int SHARDS_PER_THREAD = 4;

  /**
   * The sample is sorted on one thread, so it is kept small. With this many keys for each bucket, a
   * bucket's size is within about 50% of the mean.
   */
  private static final int DEFAULT_S = 48;

  private final ArrayRange<S, K> elements;
  private final SortOptions options;
  private final ParallelLoop parallel;
  private final int shardCount;
  private final List<@Nullable S> shards;
  private final int[] boundaries;

  private ArrayDriver(
      ArrayRange<S, K> elements, SortOptions options, ParallelLoop parallel, int shardCount) {
    this.elements = elements;
    this.options = options;
    this.parallel = parallel;
    this.shardCount = shardCount;
    this.shards = new ArrayList<>(Collections.nCopies(shardCount, null));
    this.boundaries =
        IntStream.rangeClosed(0, shardCount)
            .map(k -> (int) Proportion.of(elements.size(), k, shardCount))
            .toArray();
  }

  /** Sorts, and returns the size of each bucket. A small array goes straight to the baseline. */
  static <S, K> int[] sort(ArrayRange<S, K> elements, SortOptions options, ParallelLoop parallel) {
    int size = elements.size();
    int forThreads =
        parallel.threads() == 1
            ? 1
            : (int)
                Math.min(
                    (long) parallel.threads() * SHARDS_PER_THREAD, size / MIN_PARALLEL_ELEMENTS);
    int chosen = Math.min(MAX_SHARDS, Math.max(forThreads, size / elements.cachedElements()));
    int shardCount = Math.min(size, options.get(Settings.SHARDS).orElse(chosen));
    // With a number of shards, the caller asks for the five steps themselves.
    if (size > 1 && !options.has(Settings.SHARDS) && Presorted.sort(elements, parallel)) {
      return new int[] {size};
    }
    if (shardCount > 1) {
      return new ArrayDriver<>(elements, options, parallel, shardCount).run();
    }
    ParallelLoop.SEQUENTIAL.forEach(
        size > 1 ? 1 : 0, whole -> elements.put(elements.sortedCopy(0, size), 0));
    return new int[] {size};
  }

  private int[] run() {
    parallel.forEach(
        shardCount, k -> shards.set(k, elements.sortedCopy(boundaries[k], boundaries[k + 1])));

    Sample sample = chooseSample();
    List<TaggedKey<K>> keys = Collections.synchronizedList(new ArrayList<>());
    parallel.forEach(shardCount, k -> keys.addAll(Sample.take(k, keysOf(k), sample.positions(k))));

    List<TaggedKey<K>> splitters = Splitters.choose(sample, keys, elements.order());

    long[][] cuts = new long[shardCount][];
    parallel.forEach(shardCount, k -> cuts[k] = Split.cut(k, keysOf(k), splitters, shardCount));

    int[] starts = bucketStarts(cuts);
    try {
      parallel.forEach(
          shardCount, j -> elements.merge(blocks(cuts, j), starts[j + 1] - starts[j], starts[j]));
    } catch (Throwable e) {
      for (int k = 0; k < shardCount; k++) {
        elements.put(shard(k), boundaries[k]);
      }
      throw e;
    }
    return IntStream.range(0, shardCount).map(j -> starts[j + 1] - starts[j]).toArray();
  }

  /**
   * Without a sampling option the sample is small and random. With one, its size defaults to the
   * paper's for that kind of sampling.
   */
  private Sample chooseSample() {
    long[] sizes =
        IntStream.range(0, shardCount).mapToLong(k -> boundaries[k + 1] - boundaries[k]).toArray();
    Optional<Integer> oversampling = options.get(Settings.OVERSAMPLING);
    Optional<Sampling> sampling = options.get(Settings.SAMPLING);
    if (sampling.equals(Optional.of(Sampling.REGULAR))) {
      return Sample.regular(sizes, shardCount, oversampling.orElse(1));
    }
    int s =
        oversampling.orElse(
            sampling.isPresent() ? Sample.randomOversampling(elements.size()) : DEFAULT_S);
    return Sample.random(sizes, shardCount, s, options.seed());
  }

  private int[] bucketStarts(long[][] cuts) {
    int[] starts = new int[shardCount + 1];
    for (long[] ofShard : cuts) {
      for (int j = 1; j <= shardCount; j++) {
        if (ofShard[j] < ofShard[j - 1]) {
          throw new IllegalArgumentException("Comparison method violates its general contract!");
        }
        starts[j] += (int) ofShard[j];
      }
    }
    return starts;
  }

  private List<ArrayRange.ArrayBlock<S>> blocks(long[][] cuts, int bucket) {
    List<ArrayRange.ArrayBlock<S>> blocks = new ArrayList<>(shardCount);
    for (int k = 0; k < shardCount; k++) {
      if (cuts[k][bucket] < cuts[k][bucket + 1]) {
        blocks.add(
            new ArrayRange.ArrayBlock<>(
                shard(k), (int) cuts[k][bucket], (int) cuts[k][bucket + 1]));
      }
    }
    return blocks;
  }

  private S shard(int k) {
    return requireNonNull(shards.get(k));
  }

  private SortedKeys<K> keysOf(int k) {
    S shard = shard(k);
    int size = boundaries[k + 1] - boundaries[k];
    return new SortedKeys<>() {
      @Override
      public long size() {
        return size;
      }

      @Override
      public K keyAt(long position) {
        return elements.keyAt(shard, (int) position);
      }

      @Override
      public long countBefore(K key, boolean orEqual) {
        int bound = orEqual ? 1 : 0;
        return Bisection.countLeading(size, i -> elements.order().compare(keyAt(i), key) < bound);
      }
    };
  }
}
