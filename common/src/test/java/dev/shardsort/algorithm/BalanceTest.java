package dev.shardsort.algorithm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.Sampling;
import dev.shardsort.algorithm.run.SortedKeys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps 2 to 4 on shards of numbers: the bounds that the paper proves. */
class BalanceTest {
  /** A shard whose key at a position is computed, so that it can hold billions. */
  private record Shard(long size, LongUnaryOperator key) implements SortedKeys<Long> {
    @Override
    public Long keyAt(long position) {
      return key.applyAsLong(position);
    }

    @Override
    public long countBefore(Long wanted, boolean orEqual) {
      long low = 0;
      long high = size;
      while (low < high) {
        long middle = (low + high) >>> 1;
        if (keyAt(middle) < wanted || (orEqual && keyAt(middle).equals(wanted))) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }
  }

  @Property(tries = 300, seed = "21")
  void regularSamplingMeetsLemmaOne(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 24) int p,
      @ForAll @IntRange(min = 1, max = 5) int r,
      @ForAll boolean equalShards) {
    Random random = new Random(seed);
    int distinct = List.of(1, 2, 50, Integer.MAX_VALUE).get(random.nextInt(4));
    int mean = r * r * p + random.nextInt(2000);
    List<Shard> shards = new ArrayList<>();
    for (int k = 0; k < p; k++) {
      int size = equalShards ? mean : k == 0 ? mean * p : random.nextInt(1 << random.nextInt(12));
      shards.add(randomShard(random, size, distinct));
    }
    long n = Arrays.stream(sizes(shards)).sum();

    long[] buckets = bucketSizes(shards, Sample.regular(sizes(shards), p, r));

    assertThat(Arrays.stream(buckets).sum()).isEqualTo(n);
    assertThat((double) Arrays.stream(buckets).max().orElseThrow())
        .isLessThanOrEqualTo((1 + 1.0 / r) * n / p + (r + 1) * p);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, Integer.MAX_VALUE})
  void randomSamplingMeetsClaimOne(int distinct) {
    int p = 16;
    int n = 1 << 18;
    Random random = new Random(22);
    List<Shard> shards =
        Stream.generate(() -> randomShard(random, n / p, distinct)).limit(p).toList();
    int s = Sample.randomOversampling(n);
    // The claim's condition with rho = 1, so each seed fails with a chance below 1/n.
    double epsilon = 0.5;
    double logs =
        2 * Math.log(n) + Math.log(2 * Math.PI * p * p * (p * s - 1)) + 1.0 / (3 * (p * s - 1));
    assertThat((double) s).isGreaterThanOrEqualTo((1 + epsilon) / (epsilon * epsilon) * logs);

    Set<Long> largest = new HashSet<>();
    for (int seed = 0; seed < 200; seed++) {
      Sample sample = Sample.random(sizes(shards), p, s, seed);
      assertThat(sample.size()).isEqualTo(s * p - 1);
      largest.add(Arrays.stream(bucketSizes(shards, sample)).max().orElseThrow());
    }

    // The claim does not count a bucket's splitter.
    assertThat(Collections.max(largest) - 1)
        .isLessThanOrEqualTo((long) Math.ceil((1 + epsilon) * (n - p + 1) / p));
    assertThat(largest).as("seeds draw different samples").hasSizeGreaterThan(100);
  }

  @Test
  void regularSampleEndsInTheMaximum() {
    assertThat(Sample.regular(new long[] {12, 2, 0}, 3, 1).positions(0)).containsExactly(3, 7, 11);
    assertThat(Sample.regular(new long[] {12, 2, 0}, 3, 1).positions(1)).containsExactly(0, 1);
  }

  @ParameterizedTest
  @EnumSource(Sampling.class)
  void countsMayExceedAnInt(Sampling sampling) {
    long size = 5_000_000_000L;
    List<Shard> shards = Collections.nCopies(4, new Shard(size, position -> position / 3));
    Sample sample =
        sampling == Sampling.REGULAR
            ? Sample.regular(sizes(shards), 4, 8)
            : Sample.random(sizes(shards), 4, 2000, 1);

    long[] buckets = bucketSizes(shards, sample);

    assertThat(Arrays.stream(buckets).sum()).isEqualTo(4 * size);
    assertThat(Arrays.stream(buckets).max().orElseThrow()).isLessThan(size + size / 7);
  }

  private static Shard randomShard(Random random, int size, int distinct) {
    int[] keys = random.ints(size, 0, distinct).sorted().toArray();
    return new Shard(size, position -> keys[(int) position]);
  }

  private static long[] sizes(List<Shard> shards) {
    return shards.stream().mapToLong(Shard::size).toArray();
  }

  private static long[] bucketSizes(List<Shard> shards, Sample sample) {
    List<TaggedKey<Long>> keys = new ArrayList<>();
    for (int k = 0; k < shards.size(); k++) {
      keys.addAll(Sample.take(k, shards.get(k), sample.positions(k)));
    }
    List<TaggedKey<Long>> splitters = Splitters.choose(sample, keys, Comparator.naturalOrder());
    long[] buckets = new long[sample.buckets()];
    for (int k = 0; k < shards.size(); k++) {
      long[] cuts = Split.cut(k, shards.get(k), splitters, buckets.length);
      assertThat(cuts).isSorted();
      for (int j = 0; j < buckets.length; j++) {
        buckets[j] += cuts[j + 1] - cuts[j];
      }
    }
    return buckets;
  }
}
