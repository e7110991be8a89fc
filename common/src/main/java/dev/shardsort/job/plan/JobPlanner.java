package dev.shardsort.job.plan;

import dev.shardsort.algorithm.BaselineSorting;
import dev.shardsort.algorithm.run.RunMerger;
import dev.shardsort.input.InputSize;
import dev.shardsort.input.SplitConsumer;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.Amount;
import dev.shardsort.record.EvenParts;
import dev.shardsort.split.InputSplit;
import dev.shardsort.split.RepetitiveSplit;
import dev.shardsort.split.SplitReader;
import dev.shardsort.storage.PageStore;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Chooses the shards as the input's splits become known, passes them on to step 1, and then chooses
 * the buckets.
 */
public final class JobPlanner implements SplitConsumer {
  /** A shard of this size is sorted in cache, yet is large beside the cost of handing it out. */
  private static final long SHARD_BYTES = 4L << 20;

  /** Short records reach the cache's limit through their index first. */
  private static final long SHARD_RECORDS = 1 << 17;

  /**
   * Where most records are repeats, shards have this size while the input arrives, and else up to
   * the next.
   */
  private static final long EARLY_REPETITIVE_BYTES = 32L << 20;

  private static final long MAX_REPETITIVE_BYTES = 256L << 20;

  /** A shard in S3 costs a request to cut and another to read, which outweighs the cache. */
  private static final int DISTANT_SHARD_FACTOR = 4;

  /** A shard smaller than this is not worth another worker. */
  private static final long MIN_SHARD_BYTES = 1 << 16;

  /** Beyond this the merge's windows leave the cache, so shards grow instead. */
  private static final int MAX_SHARDS = 512;

  /**
   * While an input's size is unknown, a sixth of the most shards have the usual size. The others
   * grow, and last for 150 times as much input.
   */
  private static final int GROWTH_PARTS = 6;

  /** A bucket of this size can be merged ahead while a pipe takes the one before. */
  private static final long BUCKET_BYTES = 32L << 20;

  /** Finding a spilled block's boundaries reads several pages, so it should be many pages long. */
  private static final long SPILLED_BLOCK_BYTES = 32L * PageStore.PAGE_BYTES;

  /** More are made only for more threads. */
  private static final int MAX_BUCKETS = 256;

  /**
   * A bucket of even parts merges about one range more than it writes. More ranges waste less, but
   * each takes a search in every shard, which costs more on disk.
   */
  private static final int RANGES_PER_BUCKET = 8;

  private static final int SPILLED_RANGES_PER_BUCKET = 3;

  /** Several tasks for each thread even out their differences. */
  private static final int TASKS_PER_THREAD = 4;

  private final JobDescription job;
  private final Workers workers;
  private final Predicate<Supplier<SplitReader>> findsRepeats;
  private boolean hasRepeats;
  private int shards;

  /** The threads or actors that do step 1. */
  public interface Workers {
    /**
     * Is told, before the last splits are cut, what those hold and whether they are all of the
     * input.
     */
    default void expect(InputSize rest, boolean isAll) {}

    /** It may wait for workers to start. */
    Capacity capacity();

    /** Starts step 1 for the next shard, and does not wait. */
    void sortShard(InputSplit split);
  }

  public JobPlanner(
      JobDescription job, Workers workers, Predicate<Supplier<SplitReader>> findsRepeats) {
    this.job = job;
    this.findsRepeats = findsRepeats;
    this.workers = workers;
  }

  @Override
  public void preview(Supplier<SplitReader> start) {
    hasRepeats = job.tuning().shards().isEmpty() && findsRepeats.test(start);
  }

  @Override
  public OptionalLong nextSplitBytes(InputSize start, long splitBytes) {
    if (job.tuning().shards().isPresent() || job.reducer().keepsFew()) {
      return OptionalLong.empty();
    }

    Capacity capacity = workers.capacity();
    long grown = splitBytes * GROWTH_PARTS / maxShards(capacity.budget());
    return capacity.sortsWhileReading()
        ? OptionalLong.of(Math.max(shardBytes(start, capacity.budget()), grown))
        : OptionalLong.empty();
  }

  @Override
  public int splitCount(InputSize rest) {

    workers.expect(rest, shards == 0);
    if (job.tuning().shards().isPresent()) {
      return job.tuning().shards().get();
    }
    Capacity capacity = workers.capacity();
    int threads = capacity.threads();
    if (job.reducer().keepsFew()) {
      // Each shard keeps its own first records, so the fewer shards, the fewer records.
      return (int) Math.min(threads, rest.bytes() / SHARD_BYTES + 1);
    }
    if (hasRepeats) {
      // Each shard sorts every key once, so there should be few.
      return (int)
          Math.min(
              Math.max(threads, maxShards(capacity.budget()) - shards),
              Math.max(
                  Math.min(threads, rest.bytes() / SHARD_BYTES + 1),
                  rest.bytes() / MAX_REPETITIVE_BYTES));
    }
    long tasks = (long) TASKS_PER_THREAD * threads;
    long wanted =
        Math.max(
            rest.bytes() / shardBytes(rest, capacity.budget()) + 1,
            Math.min(tasks, rest.bytes() / MIN_SHARD_BYTES));
    // Many threads get their tasks as far as one merge pass allows, and a shard each in any case.
    long forThreads = Math.min(tasks, Math.max(threads, RunMerger.maxWays(capacity.budget())));
    return (int) Math.min(wanted, Math.max(maxShards(capacity.budget()) - shards, forThreads));
  }

  @Override
  public boolean isExact() {
    return job.tuning().shards().isPresent();
  }

  @Override
  public void accept(InputSplit split) {
    shards++;
    workers.sortShard(hasRepeats ? new RepetitiveSplit(split) : split);
  }

  public int shards() {
    return shards;
  }

  /**
   * Once step 1 has left these records. {@code parts} are the even parts that the output wants, and
   * {@code forOutput} may change the number of buckets that the sort alone would choose.
   */
  public BucketPlan buckets(Amount sorted, Optional<EvenParts> parts, LongUnaryOperator forOutput) {
    if (job.tuning().shards().isPresent()) {
      // Parts of a size need not be even, so they leave the paper's buckets as they are.
      return parts
          .filter(even -> !even.byBytes())
          .map(even -> new BucketPlan(shards, Math.min(shards, even.count()), even))
          .orElse(BucketPlan.of(shards));
    }
    Capacity capacity = workers.capacity();
    boolean spills =
        sorted.bytes() / capacity.threads()
            > capacity.budget().pageBytes() / capacity.budget().threads();
    long bucketBytes = spills ? shards * SPILLED_BLOCK_BYTES : BUCKET_BYTES;
    long bySize = Math.min(MAX_BUCKETS, sorted.bytes() / bucketBytes);
    // The same number for each thread, so that none idles through a last round.
    long usual =
        capacity.threads()
            * Math.max(TASKS_PER_THREAD, (bySize + capacity.threads() - 1) / capacity.threads());
    long mostRanges = Math.max(1, SamplePlan.ASSURED_BLOCKS / shards);
    int buckets =
        (int)
            Math.min(
                parts.isPresent()
                    ? Math.min(usual, parts.get().count())
                    : forOutput.applyAsLong(usual),
                Math.min(
                    parts.isPresent() ? Math.max(shards, sorted.bytes() / BUCKET_BYTES) : shards,
                    mostRanges));
    if (parts.isEmpty() || buckets == 1) {
      return new BucketPlan(buckets, buckets, parts.orElse(null));
    }
    int ranges = buckets * (spills ? SPILLED_RANGES_PER_BUCKET : RANGES_PER_BUCKET);
    return new BucketPlan((int) Math.min(ranges, mostRanges), buckets, parts.get());
  }

  /** The best size for a shard of records like these. */
  private long shardBytes(InputSize input, MemoryBudget budget) {
    if (hasRepeats) {
      return EARLY_REPETITIVE_BYTES;
    }
    // Duplicates go before the sort, and the larger the shard, the more do.
    long records = job.reducer().joining().isPresent() ? 4 * SHARD_RECORDS : SHARD_RECORDS;
    int factor = input.isDistant() ? DISTANT_SHARD_FACTOR : 1;
    return Math.min(
        factor * SHARD_BYTES,
        Math.min(factor * records, BaselineSorting.maxRecords(budget) / 2) * input.recordBytes());
  }

  /** The most shards that merge well in one pass. */
  private static int maxShards(MemoryBudget budget) {
    return Math.min(MAX_SHARDS, RunMerger.maxWays(budget));
  }
}
