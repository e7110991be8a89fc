package dev.shardsort.job.report;

import static java.util.Objects.requireNonNull;

import dev.shardsort.Mode;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.algorithm.Merge;
import dev.shardsort.algorithm.Sample;
import dev.shardsort.job.plan.Block;
import dev.shardsort.job.plan.BucketLayout;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.options.Setting;
import dev.shardsort.record.DoubtfulDuplicates;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.SortSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What a job has done so far. Its driver writes it, and any thread may read it. */
public final class JobStatistics {
  /** What reports call the worker of a job that runs on the calling thread. */
  public static final String MAIN_THREAD = "main";

  private final long startNanos = System.nanoTime();
  private final Map<Phase, Long> phaseNanos = new EnumMap<>(Phase.class);
  private final WorkerStatistics workers = new WorkerStatistics();
  private final Timeline timeline = new Timeline();
  private final Map<Integer, ReadStatistics> readStatisticsByShard = new HashMap<>();
  private final Map<Integer, Long> recordsByBucket = new HashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private Phase phase = Phase.READ;
  private long phaseStartNanos = startNanos;
  private @Nullable Sample sample;
  private @Nullable BucketLayout buckets;
  private long[] shardSizes = new long[0];
  private long mergedRecords;
  private long mergedBytes;
  private final Map<Integer, DoubtfulDuplicates> doubtfulByBucket = new TreeMap<>();
  private Merge.@Nullable Totals beforeLimit;
  private int retriedTasks;

  public synchronized Phase phase() {
    return phase;
  }

  public synchronized void enter(Phase next) {
    long now = System.nanoTime();
    phaseNanos.put(phase, phaseNanos.getOrDefault(phase, 0L) + now - phaseStartNanos);
    phase = next;
    phaseStartNanos = now;
  }

  /** The time since the job began. */
  public long nowMillis() {
    return toMillis(System.nanoTime() - startNanos);
  }

  public synchronized void workerJoined(String worker, long pid, int threads) {
    workers.joined(worker, pid, threads);
  }

  public synchronized void workerUsed(String worker, ResourceUsage usage) {
    workers.used(worker, usage);
  }

  /** A worker has been at a task of this step from then until now. */
  public synchronized void taskFinished(String worker, Phase step, long sinceMillis) {
    taskFinished(worker, step, sinceMillis, /* redone= */ false);
  }

  public synchronized void taskFinished(
      String worker, Phase step, long sinceMillis, boolean redone) {
    timeline.add(
        new SortReport.Span(worker, Setting.nameOf(step), sinceMillis, nowMillis(), redone));
  }

  public synchronized List<SortReport.Span> timeline() {
    return timeline.spans();
  }

  /** The job goes on without a worker. {@code what} reads as in "was lost: it stopped". */
  public synchronized void workerLost(String worker, String what) {
    workers.lost(worker, nowMillis(), what);
    warn("worker " + worker + " " + what);
  }

  public synchronized void shardSorted(String worker, int shard, ReadStatistics readStatistics) {
    readStatisticsByShard.put(shard, readStatistics);
    workers.sortedShard(worker);
  }

  /** A block has gone into a merge, at its holder or at another worker. */
  public synchronized void blockMerged(String holder, String worker, Block block) {
    workers.transferred(holder, worker, block.length());
  }

  public synchronized void sampleChosen(long[] sizes, Sample chosen) {
    shardSizes = sizes;
    sample = chosen;
  }

  public synchronized void shardsSplit(BucketLayout result) {
    buckets = result;
  }

  public synchronized void bucketMerged(String worker, int bucket, Merge.Totals totals) {
    workers.mergedBucket(worker);
    recordsByBucket.put(bucket, totals.records());
    mergedRecords += totals.records();
    mergedBytes += totals.recordBytes();
    doubtfulByBucket.put(bucket, totals.doubtful());
  }

  /** For a job whose sources were sorted already: they count as the shards of one bucket. */
  public synchronized void mergedWhole(String worker, int sources, Merge.Totals totals) {
    long[] ends = {0, totals.records()};
    sampleChosen(new long[sources], Sample.regular(new long[0], 1, 1));
    shardsSplit(new BucketLayout(1, List.of(new ShardCuts(0, ends, ends, ends)), 0));
    bucketMerged(worker, 0, totals);
  }

  /** This much more was read, of which only a part is sorted. */
  public synchronized void limited(Merge.Totals read) {
    beforeLimit =
        beforeLimit == null
            ? read
            : new Merge.Totals(
                beforeLimit.records() + read.records(),
                beforeLimit.recordBytes() + read.recordBytes());
  }

  /**
   * Something about the workers that the user should know. It is kept once, however often it is
   * said.
   */
  public synchronized void warn(String warning) {
    warnings.add(warning);
  }

  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  public synchronized void taskRetried() {
    retriedTasks++;
  }

  public synchronized int retriedTasks() {
    return retriedTasks;
  }

  public synchronized int sortedShards() {
    return readStatisticsByShard.size();
  }

  public synchronized boolean hasSortedRecords() {
    return Arrays.stream(shardSizes).sum() > 0;
  }

  public synchronized long mergedBytes() {
    return mergedBytes;
  }

  public synchronized DoubtfulDuplicates doubtfulDuplicates() {
    DoubtfulDuplicates all = DoubtfulDuplicates.NONE;
    for (DoubtfulDuplicates ofBucket : doubtfulByBucket.values()) {
      all = all.plus(ofBucket);
    }
    return all;
  }

  /** The records that were merged, and those that {@code --limit} dropped before that. */
  public synchronized ReadStatistics.Amount inputRecords() {
    return beforeLimit != null
        ? new ReadStatistics.Amount(beforeLimit.records(), beforeLimit.recordBytes())
        : new ReadStatistics.Amount(mergedRecords, mergedBytes)
            .plus(readStatistics().beyondLimit());
  }

  /** Fails unless as many records and bytes left the merges as entered step 1. */
  public synchronized void checkComplete(long inputBytes) {
    ReadStatistics read = readStatistics();
    long records = Arrays.stream(shardSizes).sum() + read.combinedRecords();
    if (mergedRecords != records
        || mergedBytes + read.skippedBytes() + read.beyondLimit().bytes() != inputBytes) {
      throw new SortException(
          SortException.Kind.INTERNAL,
          String.format(
              Locale.ROOT,
              "internal error: %d records (%d bytes) went in, but %d (%d bytes) came out",
              records,
              inputBytes,
              mergedRecords,
              mergedBytes));
    }
  }

  /** The report of the finished job. {@code own} is what this process used. */
  public synchronized SortReport report(
      Mode mode,
      SortSpec spec,
      ResourceUsage own,
      List<String> detected,
      List<String> allWarnings) {
    enter(phase);
    Map<String, Long> phaseMillis = new LinkedHashMap<>();
    for (Phase each : Phase.values()) {
      phaseMillis.put(Setting.nameOf(each), toMillis(phaseNanos.getOrDefault(each, 0L)));
    }
    List<Long> bucketRecords = new ArrayList<>();
    for (int j = 0; j < requireNonNull(buckets).count(); j++) {
      bucketRecords.add(recordsByBucket.getOrDefault(j, 0L));
    }
    ResourceUsage all = own.plus(workers.usage());
    // Where equal keys are kept together or the input is filtered by --limit, nothing bounds a
    // bucket.
    boolean bounded = spec.filter().keepsSizes() && buckets.count() > 1;
    return new SortReport(
        mode,
        requireNonNull(sample).sampling(),
        sample.oversampling(),
        spec.baseline(),
        shardSizes.length,
        mergedRecords,
        mergedBytes,
        inputRecords().records(),
        inputRecords().bytes(),
        bucketRecords,
        bounded ? sample.bucketBound(mergedRecords) : 0,
        all.spilledBytes(),
        all.exchangedBytes(),
        all.residentBytes(),
        retriedTasks,
        phaseMillis,
        toMillis(phaseStartNanos - startNanos),
        /* transferMillis= */ 0,
        workers.shares(),
        timeline.spans(),
        workers.transfers(),
        detected,
        allWarnings);
  }

  /** What step 1 noticed, counting each shard once however often it was sorted. */
  public synchronized ReadStatistics readStatistics() {
    ReadStatistics all = ReadStatistics.NONE;
    for (ReadStatistics ofShard : readStatisticsByShard.values()) {
      all = all.plus(ofShard, 0);
    }
    return all;
  }

  private static long toMillis(long nanos) {
    return TimeUnit.NANOSECONDS.toMillis(nanos);
  }
}
