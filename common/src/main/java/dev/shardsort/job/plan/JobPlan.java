package dev.shardsort.job.plan;

import dev.shardsort.algorithm.BatchReader;
import dev.shardsort.algorithm.Merge;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.InputScanner;
import dev.shardsort.record.format.RecordFormat;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSource;
import java.util.Arrays;
import java.util.Optional;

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

  /** A shard in S3 costs a request to cut and another to read, which outweighs the cache. */
  private static final int DISTANT_SHARD_FACTOR = 4;

  /** A shard smaller than this is not worth another worker. */
  private static final long MIN_SHARD_BYTES = 1 << 16;

  /** Beyond this the merge's windows leave the cache, so shards grow instead. */
  private static final int MAX_SHARDS = 512;

  /** A bucket of this size can be merged ahead while a pipe takes the one before. */
  private static final long BUCKET_BYTES = 32L << 20;

  /** Finding a spilled block's boundaries reads several pages, so it should be many pages long. */
  private static final long SPILLED_BLOCK_BYTES = 32L * PageStore.PAGE_BYTES;

  /** More are made only for more threads. */
  private static final int MAX_BUCKETS = 256;

  /** It leaves room for a bucket that is larger than the mean. */
  private static final double PART_FILL = 0.85;

  /** Unless the user asks for them, smaller parts are not worth a file. */
  private static final long MIN_PART_BYTES = 8L << 20;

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
      InputScanner scanner,
      MemoryBudget budget,
      int threads,
      long[] early) {
    long bytes = input.length();
    if (spec.filter().keepsSizes()) {
      options.get(Settings.PART_SIZE).ifPresent(size -> Manifest.checkCount(bytes / size));
    }
    Optional<Integer> chosen = options.get(Settings.SHARDS);
    if (chosen.isPresent()) {
      return new JobPlan(options, scanner.cut(0, bytes, chosen.get()), chosen.get());
    }
    long tasks = (long) TASKS_PER_THREAD * threads;
    int cutShards = early.length - 1;
    ByteSource rest = input.slice(early[cutShards], bytes);
    long wanted =
        Math.max(
            rest.length() / shardBytes(spec, rest, budget) + 1,
            Math.min(tasks, rest.length() / MIN_SHARD_BYTES));
    // Many threads get their tasks as far as one merge pass allows, and a shard each in any case.
    long forThreads = Math.min(tasks, Math.max(threads, Merge.maxWays(budget)));
    int newShards = (int) Math.min(wanted, Math.max(maxShards(budget) - cutShards, forThreads));
    int shards = cutShards + newShards;
    long[] boundaries = Arrays.copyOf(early, shards + 1);
    System.arraycopy(
        scanner.cut(early[cutShards], bytes, newShards), 0, boundaries, cutShards, newShards + 1);

    boolean spills = bytes / threads > budget.pageBytes() / budget.threads();
    long bucketBytes = spills ? shards * SPILLED_BLOCK_BYTES : BUCKET_BYTES;
    long buckets = Math.max(tasks, Math.min(MAX_BUCKETS, bytes / bucketBytes));
    if (options.writesParts()) {
      buckets = bucketsForParts(options, bytes, buckets);
    }
    long most = Math.min(shards, Math.max(1, SamplePlan.ASSURED_BLOCKS / shards));
    return new JobPlan(options, boundaries, (int) Math.min(most, buckets));
  }

  /** The best size for a shard of records like these. */
  public static long shardBytes(SortSpec spec, ByteSource input, MemoryBudget budget) {
    // Duplicates go before the sort, and the larger the shard, the more do.
    long records = spec.filter().onePerKey() ? 4 * SHARD_RECORDS : SHARD_RECORDS;
    int factor = input.startsInDistantPlace() ? DISTANT_SHARD_FACTOR : 1;
    return Math.min(
        factor * SHARD_BYTES,
        Math.min(factor * records, BatchReader.maxRecords(budget) / 2)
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

  /** A part ends with its bucket, so buckets are a little smaller than a part may be. */
  private static long bucketsForParts(SortOptions options, long bytes, long usual) {
    return options
        .get(Settings.PART_SIZE)
        .map(
            size -> Math.min(Math.max(MAX_BUCKETS, usual), (long) (bytes / (PART_FILL * size)) + 1))
        .orElse(Math.min(usual, bytes / MIN_PART_BYTES + 1));
  }
}
