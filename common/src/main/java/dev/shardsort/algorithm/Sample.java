package dev.shardsort.algorithm;

import dev.shardsort.Sampling;
import dev.shardsort.algorithm.run.SortedKeys;
import dev.shardsort.support.bytes.Proportion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Step 2: which keys of the sorted shards are sampled, and what each stands for.
 *
 * <p>Shards are cut by bytes and so differ in record count. A regular sample therefore weighs each
 * key by the segment that it closes, which keeps Lemma 1's bound however unequal the shards are.
 */
public record Sample(Sampling sampling, int oversampling, int buckets, long[][] positionsByShard) {

  /**
   * SqDet: r·p evenly spaced keys of each shard, the last its maximum; all keys of a smaller one.
   */
  public static Sample regular(long[] shardSizes, int buckets, int r) {
    long[][] positions = new long[shardSizes.length][];
    for (int shard = 0; shard < shardSizes.length; shard++) {
      long size = shardSizes[shard];
      int count = Math.toIntExact(Math.min(size, (long) r * buckets));
      positions[shard] = new long[count];
      for (int i = 0; i < count; i++) {
        positions[shard][i] = Proportion.of(size, i + 1, count) - 1;
      }
    }
    return new Sample(Sampling.REGULAR, r, buckets, positions);
  }

  /**
   * SqRan: s·p − 1 different keys, drawn uniformly from all shards; all keys if there are fewer.
   */
  public static Sample random(long[] shardSizes, int buckets, int s, long seed) {
    long records = Arrays.stream(shardSizes).sum();
    long[] drawn = draw(Math.toIntExact(Math.min(records, (long) s * buckets - 1)), records, seed);
    long[][] positions = new long[shardSizes.length][];
    long shardStart = 0;
    int next = 0;
    for (int shard = 0; shard < shardSizes.length; shard++) {
      int first = next;
      while (next < drawn.length && drawn[next] < shardStart + shardSizes[shard]) {
        drawn[next++] -= shardStart;
      }
      positions[shard] = Arrays.copyOfRange(drawn, first, next);
      shardStart += shardSizes[shard];
    }
    return new Sample(Sampling.RANDOM, s, buckets, positions);
  }

  /** Lemma 1, as its proof derives it: the most records in a bucket under regular sampling. */
  public static long regularBound(long records, int shards, int buckets, int r) {
    return (long) ((1 + 1.0 / r) * (double) records / buckets) + (r + 1L) * shards;
  }

  /** The paper's default s for n records: ⌈lg² n⌉. */
  public static int randomOversampling(long records) {
    double lg = Math.log((double) Math.max(2, records)) / Math.log(2);
    // The margin keeps rounding from lifting the exact square of a power of two.
    return (int) Math.ceil(lg * lg - 1e-9);
  }

  /** The worker's part: reads the keys at the given positions of its shard. */
  public static <K> List<TaggedKey<K>> take(int shard, SortedKeys<K> keys, long[] positions) {
    List<TaggedKey<K>> sample = new ArrayList<>(positions.length);
    for (long position : positions) {
      // A shard that was sorted again may have combined more of its duplicates.
      sample.add(new TaggedKey<>(keys.keyAt(Math.min(position, keys.size() - 1)), shard, position));
    }
    return sample;
  }

  /** The positions to sample in a shard, ascending. */
  public long[] positions(int shard) {
    return positionsByShard[shard];
  }

  /** The number of keys in the whole sample. */
  public long size() {
    long size = 0;
    for (long[] ofShard : positionsByShard) {
      size += ofShard.length;
    }
    return size;
  }

  /**
   * The most records in a bucket: by Lemma 1, or by Claim 1 in all but one of n sorts. Zero where a
   * random sample is too small or too large for that claim.
   */
  public long bucketBound(long records) {
    double p = buckets;
    if (sampling == Sampling.REGULAR) {
      return regularBound(records, positionsByShard.length, buckets, oversampling);
    }
    double n = (double) records;
    double s = oversampling;
    double logs =
        2 * Math.log(n) + Math.log(2 * Math.PI * p * p * (p * s - 1)) + 1 / (3 * (p * s - 1));
    double epsilon = (logs + Math.sqrt(logs * logs + 4 * s * logs)) / (2 * s);
    return epsilon < 1 && p * s < n / 2 ? (long) Math.ceil((1 + epsilon) * (n - p + 1) / p) : 0;
  }

  /** How much of {@link #totalWeight} a sampled key stands for. */
  long weight(TaggedKey<?> key) {
    if (sampling == Sampling.RANDOM) {
      return 1;
    }
    long[] ofShard = positions(key.shard());
    int index = Arrays.binarySearch(ofShard, key.position());
    return key.position() - (index == 0 ? -1 : ofShard[index - 1]);
  }

  /** Regular: the number of records. Random: the number of gaps around the sampled keys. */
  long totalWeight() {
    if (sampling == Sampling.RANDOM) {
      return size() + 1;
    }
    long records = 0;
    for (long[] ofShard : positionsByShard) {
      records += ofShard.length == 0 ? 0 : ofShard[ofShard.length - 1] + 1;
    }
    return records;
  }

  /** Floyd's method: {@code count} different numbers below {@code bound}, ascending. */
  private static long[] draw(int count, long bound, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Set<Long> taken = new HashSet<>();
    long[] drawn = new long[count];
    for (int i = 0; i < count; i++) {
      long top = bound - count + i;
      long candidate = random.nextLong(top + 1);
      drawn[i] = taken.contains(candidate) ? top : candidate;
      taken.add(drawn[i]);
    }
    Arrays.sort(drawn);
    return drawn;
  }
}
