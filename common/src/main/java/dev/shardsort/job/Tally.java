package dev.shardsort.job;

import static java.util.Objects.requireNonNull;

import dev.shardsort.Baseline;
import dev.shardsort.Mode;
import dev.shardsort.Setting;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.kernel.Notes;
import dev.shardsort.step.Merge;
import dev.shardsort.step.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What a job has done so far. Its driver writes it, and any thread may read it. */
public final class Tally {
  private final long startNanos = System.nanoTime();
  private final Map<Phase, Long> phaseNanos = new EnumMap<>(Phase.class);
  private final Map<String, Share> shares = new LinkedHashMap<>();
  private final Map<Integer, Notes> notesByShard = new HashMap<>();
  private Phase phase = Phase.READ;
  private long phaseStartNanos = startNanos;
  private @Nullable Sample sample;
  private @Nullable Buckets buckets;
  private long[] shardSizes = new long[0];
  private long mergedRecords;
  private long mergedBytes;
  private int retriedTasks;

  private static final class Share {
    private long pid;
    private int shards;
    private int buckets;
    private long spilledBytes;
    private long exchangedBytes;
  }

  public synchronized Phase phase() {
    return phase;
  }

  public synchronized void enter(Phase next) {
    long now = System.nanoTime();
    phaseNanos.put(phase, phaseNanos.getOrDefault(phase, 0L) + now - phaseStartNanos);
    phase = next;
    phaseStartNanos = now;
  }

  public synchronized void workerJoined(String worker, long pid) {
    share(worker).pid = pid;
  }

  /** Notes what a worker in another process has spilled and fetched in all. */
  public synchronized void workerUsed(String worker, long spilledBytes, long exchangedBytes) {
    Share share = share(worker);
    share.spilledBytes = Math.max(share.spilledBytes, spilledBytes);
    share.exchangedBytes = Math.max(share.exchangedBytes, exchangedBytes);
  }

  public synchronized void shardSorted(String worker, int shard, Notes notes) {
    notesByShard.put(shard, notes);
    share(worker).shards++;
  }

  public synchronized void sampleChosen(long[] sizes, Sample chosen) {
    shardSizes = sizes;
    sample = chosen;
  }

  public synchronized void shardsSplit(Buckets result) {
    buckets = result;
  }

  public synchronized void bucketMerged(String worker, Merge.Totals totals) {
    share(worker).buckets++;
    mergedRecords += totals.records();
    mergedBytes += totals.recordBytes();
  }

  /** For a job whose sources were sorted already: they count as the shards of one bucket. */
  synchronized void mergedWhole(int sources, Merge.Totals totals) {
    long[] ends = {0, totals.records()};
    workerJoined(SequentialDriver.WORKER, ProcessHandle.current().pid());
    sampleChosen(new long[sources], Sample.regular(new long[0], 1, 1));
    shardsSplit(new Buckets(1, List.of(new Cuts(0, ends, ends, ends)), 0));
    bucketMerged(SequentialDriver.WORKER, totals);
  }

  public synchronized void taskRetried() {
    retriedTasks++;
  }

  public synchronized int retriedTasks() {
    return retriedTasks;
  }

  /** Fails unless as many records and bytes left the merges as entered step 1. */
  public synchronized void checkComplete(long inputBytes) {
    long records = Arrays.stream(shardSizes).sum();
    if (mergedRecords != records || mergedBytes + notes().droppedBytes() != inputBytes) {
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

  /** The report of the finished job. {@code spilledBytes} are this process's own. */
  synchronized SortReport report(
      Mode mode,
      Baseline baseline,
      long spilledBytes,
      List<String> detected,
      List<String> warnings) {
    enter(phase);
    Map<String, Long> phaseMillis = new LinkedHashMap<>();
    for (Phase each : Phase.values()) {
      phaseMillis.put(Setting.spell(each), toMillis(phaseNanos.getOrDefault(each, 0L)));
    }
    List<Long> bucketRecords = new ArrayList<>();
    for (int j = 0; j < requireNonNull(buckets).count(); j++) {
      bucketRecords.add(buckets.records(j));
    }
    List<SortReport.WorkerShare> workers = new ArrayList<>();
    long spilled = spilledBytes;
    long exchanged = 0;
    for (Map.Entry<String, Share> entry : shares.entrySet()) {
      Share share = entry.getValue();
      workers.add(
          new SortReport.WorkerShare(entry.getKey(), share.pid, share.shards, share.buckets));
      spilled += share.spilledBytes;
      exchanged += share.exchangedBytes;
    }
    return new SortReport(
        mode,
        requireNonNull(sample).sampling(),
        sample.oversampling(),
        baseline,
        shardSizes.length,
        mergedRecords,
        mergedBytes,
        bucketRecords,
        spilled,
        exchanged,
        retriedTasks,
        phaseMillis,
        toMillis(phaseStartNanos - startNanos),
        workers,
        detected,
        warnings);
  }

  /** What step 1 noticed, counting each shard once however often it was sorted. */
  synchronized Notes notes() {
    Notes all = Notes.NONE;
    for (Notes ofShard : notesByShard.values()) {
      all = all.plus(ofShard, 0);
    }
    return all;
  }

  private Share share(String worker) {
    return shares.computeIfAbsent(worker, name -> new Share());
  }

  private static long toMillis(long nanos) {
    return TimeUnit.NANOSECONDS.toMillis(nanos);
  }
}
