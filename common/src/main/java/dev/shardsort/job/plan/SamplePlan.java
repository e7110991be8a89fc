package dev.shardsort.job.plan;

import dev.shardsort.Sampling;
import dev.shardsort.SortException;
import dev.shardsort.algorithm.Sample;
import dev.shardsort.memory.MemoryBudget;
import java.util.Arrays;

/**
 * The sample of a job whose shards are sorted, with whatever the user left open chosen from their
 * sizes.
 *
 * @param keyLimitBytes longer keys are cut to this in the sample, so that it fits in memory. The
 *     output is the same; only keys that share more than this can make buckets uneven.
 */
public record SamplePlan(Sample sample, int keyLimitBytes) {
  /** What the keys of a sample may take together. */
  private static final long KEY_BYTES = 16L << 20;

  private static final int MIN_KEY_LIMIT_BYTES = 32;

  /** What one sampled key costs beside its bytes, in objects and lists. */
  private static final int OVERHEAD_BYTES = 96;

  /** A sample may always have this many keys, and more where the budget is large. */
  private static final long ASSURED_KEYS = 1 << 19;

  /** The boundaries of this many blocks always fit, at three longs each. */
  static final long ASSURED_BLOCKS = 1 << 21;

  /** Ordering the sample is serial work, so a default sample stays near this size. */
  private static final long DEFAULT_KEYS = 1 << 14;

  /** Buckets then exceed the mean by an eighth at most; more buys nothing that can be measured. */
  private static final int MAX_DEFAULT_R = 8;

  /** Chooses the sample. Regular sampling is the default unless r·p² keys would be too many. */
  public static SamplePlan of(
      JobDescription.Tuning tuning, long[] shardSizes, int buckets, MemoryBudget budget) {
    long records = Arrays.stream(shardSizes).sum();

    long blocks = (long) shardSizes.length * buckets;
    long maxKeys =
        Math.max(ASSURED_KEYS, Math.min(budget.reserveBytes() / OVERHEAD_BYTES, 1 << 24));
    int s = (int) Math.min(Sample.randomOversampling(records), maxKeys / buckets);
    Sampling sampling =
        tuning
            .sampling()
            .orElse(
                blocks <= Math.max(2 * DEFAULT_KEYS, (long) s * buckets)
                    ? Sampling.REGULAR
                    : Sampling.RANDOM);
    boolean regular = sampling == Sampling.REGULAR;
    int oversampling = tuning.oversampling().orElse(regular ? r(records, blocks) : s);

    checkBlocksFit(shardSizes, buckets, budget);
    long keys = Math.min(records, oversampling * (regular ? blocks : buckets));
    if (keys > maxKeys) {
      throw SortException.usage(
          "the sample would have "
              + keys
              + " keys, and memory allows "
              + maxKeys
              + "; lower --shards or --oversampling, or raise -S");
    }
    return new SamplePlan(
        regular
            ? Sample.regular(shardSizes, buckets, oversampling)
            : Sample.random(shardSizes, buckets, oversampling, tuning.seed()),
        (int) Math.max(MIN_KEY_LIMIT_BYTES, KEY_BYTES / Math.max(1, keys)));
  }

  /** The largest r that keeps the sample small and meets Lemma 1's condition, r²p² ≤ n. */
  private static int r(long records, long blocks) {
    long allowed =
        Math.min(DEFAULT_KEYS / blocks, (long) Math.sqrt((double) records / (double) blocks));
    return (int) Math.max(1, Math.min(MAX_DEFAULT_R, allowed));
  }

  private static void checkBlocksFit(long[] shardSizes, int buckets, MemoryBudget budget) {
    long blocks = Arrays.stream(shardSizes).filter(size -> size > 0).count() * buckets;
    long most = Math.max(ASSURED_BLOCKS, budget.reserveBytes() / (3 * Long.BYTES));
    if (blocks > most) {
      throw SortException.usage(
          "there would be "
              + blocks
              + " blocks, and memory allows "
              + most
              + "; lower --shards, or raise -S");
    }
  }
}
