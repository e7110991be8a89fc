package dev.shardsort.job.plan;

import dev.shardsort.algorithm.BatchReader;
import dev.shardsort.algorithm.Merge;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;

/**
 * How a job is divided, as far as that can be known before any shard is sorted.
 *
 * @param boundaries shard k is the input from {@code boundaries[k]} to {@code boundaries[k + 1]}
 * @param buckets the number of buckets; the number of shards if the user chose that
 * @param outputStart the size of what stands before the first bucket
 */
public record JobPlan(SortOptions options, long[] boundaries, int buckets, long outputStart) {
  /** A shard of this size is sorted in cache, yet is large beside the cost of handing it out. */
  private static final long SHARD_BYTES = 4L << 20;

  /** Short records reach the cache's limit through their index first. */
  private static final long SHARD_RECORDS = 1 << 17;

  /** A shard smaller than this is not worth another worker. */
  private static final long MIN_SHARD_BYTES = 1 << 16;

  /** Beyond this the merge's windows leave the cache, so shards grow instead. */
  private static final int MAX_SHARDS = 512;

  /** A bucket of this size can be merged ahead while a pipe takes the one before. */
  private static final long BUCKET_BYTES = 32L << 20;

  /** Finding a spilled block's boundaries reads several pages, so it should be many pages long. */
  private static final long SPILLED_BLOCK_BYTES = 32L * PageStore.PAGE_BYTES;

  private static final int MAX_BUCKETS = 256;

  /** Several tasks for each thread even out their differences. */
  private static final int TASKS_PER_THREAD = 4;

  /** How much input is looked at to estimate the size of a record. */
  private static final int PROBE_BYTES = 1 << 14;

  public JobPlan(SortOptions options, long[] boundaries, int buckets) {
    this(options, boundaries, buckets, 0);
  }

  /** The same plan for an output that begins with a preamble. */
  public JobPlan after(long preambleBytes) {
    return new JobPlan(options, boundaries, buckets, preambleBytes);
  }

  /**
   * Plans a job for workers that have {@code threads} in all and each about this budget.
   *
   * @param early the boundaries of shards that have been cut already, or just 0
   */
  public static JobPlan of(
      SortOptions options,
      SortSpec spec,
      ByteSource input,
      MemoryBudget budget,
      int threads,
      long[] early) {
    RecordFormat format = spec.format();
    ParallelLoop parallel =
        new ParallelLoop(
            ForkJoinPool.commonPool(),
            Math.min(options.cores(), Runtime.getRuntime().availableProcessors()));
    Optional<Integer> chosen = options.get(Settings.SHARDS);
    if (chosen.isPresent()) {
      return new JobPlan(options, format.cut(input, chosen.get(), parallel), chosen.get());
    }
    long bytes = input.length();
    long tasks = (long) TASKS_PER_THREAD * threads;
    int cutShards = early.length - 1;
    long start = early[cutShards];
    ByteSource rest = input.slice(start, bytes);
    long wanted =
        Math.max(
            rest.length() / shardBytes(spec, rest, budget) + 1,
            Math.min(tasks, rest.length() / MIN_SHARD_BYTES));
    int newShards =
        (int)
            Math.min(
                wanted,
                Math.max(maxShards(budget) - cutShards, Math.min(tasks, maxShards(budget))));
    int shards = cutShards + newShards;
    long[] boundaries = Arrays.copyOf(early, shards + 1);
    long[] inRest = cut(format, rest, start, newShards, parallel);
    for (int k = 0; k <= newShards; k++) {
      boundaries[cutShards + k] = start + inRest[k];
    }

    boolean spills = bytes / threads > budget.pageBytes() / budget.threads();
    long bucketBytes = spills ? shards * SPILLED_BLOCK_BYTES : BUCKET_BYTES;
    long buckets = Math.min(shards, Math.max(tasks, Math.min(MAX_BUCKETS, bytes / bucketBytes)));
    return new JobPlan(options, boundaries, (int) buckets);
  }

  /** The best size for a shard of records like these. */
  public static long shardBytes(SortSpec spec, ByteSource input, MemoryBudget budget) {
    // Duplicates go before the sort, and the larger the shard, the more do.
    long records = spec.filter().onePerKey() ? 4 * SHARD_RECORDS : SHARD_RECORDS;
    return Math.min(
        SHARD_BYTES,
        Math.min(records, BatchReader.maxRecords(budget) / 2)
            * meanRecordBytes(spec.format(), input));
  }

  /** The most shards that merge well in one pass. */
  public static int maxShards(MemoryBudget budget) {
    return Math.min(MAX_SHARDS, Merge.maxWays(budget));
  }

  public int shards() {
    return boundaries.length - 1;
  }

  /** An estimate from the first records. */
  public static long meanRecordBytes(RecordFormat format, ByteSource input) {
    int length = (int) Math.min(PROBE_BYTES, input.length());
    byte[] probe = new byte[length + RecordFormat.PADDING];
    input.read(0, probe, 0, length);
    int[] bounds = new int[length + 1];
    int count = format.frame(probe, 0, length, bounds);
    return count == 0 ? PROBE_BYTES : bounds[count] / count;
  }

  /** A bad record's position is to count from the start of the whole input. */
  private static long[] cut(
      RecordFormat format, ByteSource rest, long start, int shards, ParallelLoop parallel) {
    try {
      return format.cut(rest, shards, parallel);
    } catch (BadRecordException e) {
      throw new BadRecordException(start + e.position(), e.problem());
    }
  }
}
