package dev.shardsort.job;

import static java.util.Objects.requireNonNull;

import dev.shardsort.Mode;
import dev.shardsort.Setting;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.kernel.Notes;
import dev.shardsort.step.Merge;
import dev.shardsort.step.Recipe;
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
  private final Crew crew = new Crew();
  private final Timeline timeline = new Timeline();
  private final Map<Integer, Notes> notesByShard = new HashMap<>();
  private Phase phase = Phase.READ;
  private long phaseStartNanos = startNanos;
  private @Nullable Sample sample;
  private @Nullable Buckets buckets;
  private long[] shardSizes = new long[0];
  private long mergedRecords;
  private long mergedBytes;
  private Merge.@Nullable Totals beforeThinning;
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
    crew.joined(worker, pid, threads);
  }

  public synchronized void workerUsed(String worker, Usage usage) {
    crew.used(worker, usage);
  }

  /** A worker has been at a task of this step from then until now. */
  public synchronized void worked(String worker, Phase step, long sinceMillis) {
    timeline.add(new SortReport.Span(worker, Setting.spell(step), sinceMillis, nowMillis()));
  }

  public synchronized void shardSorted(String worker, int shard, Notes notes) {
    notesByShard.put(shard, notes);
    crew.sortedShard(worker);
  }

  /** A block has gone into a merge, at its holder or at another worker. */
  public synchronized void blockMerged(String holder, String worker, Block block) {
    crew.handedOver(holder, worker, block.length());
  }

  public synchronized void sampleChosen(long[] sizes, Sample chosen) {
    shardSizes = sizes;
    sample = chosen;
  }

  public synchronized void shardsSplit(Buckets result) {
    buckets = result;
  }

  public synchronized void bucketMerged(String worker, Merge.Totals totals) {
    crew.mergedBucket(worker);
    mergedRecords += totals.records();
    mergedBytes += totals.recordBytes();
  }

  /** For a job whose sources were sorted already: they count as the shards of one bucket. */
  synchronized void mergedWhole(int sources, Merge.Totals totals) {
    long[] ends = {0, totals.records()};
    workerJoined(SequentialDriver.WORKER, ProcessHandle.current().pid(), 1);
    worked(SequentialDriver.WORKER, Phase.MERGE, toMillis(phaseStartNanos - startNanos));
    sampleChosen(new long[sources], Sample.regular(new long[0], 1, 1));
    shardsSplit(new Buckets(1, List.of(new Cuts(0, ends, ends, ends)), 0));
    bucketMerged(SequentialDriver.WORKER, totals);
  }

  /** This much was read, of which only a part is sorted. */
  synchronized void thinnedOut(Merge.Totals read) {
    beforeThinning = read;
  }

  public synchronized void taskRetried() {
    retriedTasks++;
  }

  public synchronized int retriedTasks() {
    return retriedTasks;
  }

  synchronized int sortedShards() {
    return notesByShard.size();
  }

  synchronized long mergedBytes() {
    return mergedBytes;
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

  /** The report of the finished job. {@code own} is what this process used. */
  synchronized SortReport report(
      Mode mode, Recipe recipe, Usage own, List<String> detected, List<String> warnings) {
    enter(phase);
    Map<String, Long> phaseMillis = new LinkedHashMap<>();
    for (Phase each : Phase.values()) {
      phaseMillis.put(Setting.spell(each), toMillis(phaseNanos.getOrDefault(each, 0L)));
    }
    List<Long> bucketRecords = new ArrayList<>();
    for (int j = 0; j < requireNonNull(buckets).count(); j++) {
      bucketRecords.add(buckets.records(j));
    }
    Usage all = own.plus(crew.usage());
    // Where equal keys are kept together or the input is thinned out, nothing bounds a bucket.
    boolean bounded = recipe.emission().keepsSizes() && buckets.count() > 1;
    return new SortReport(
        mode,
        requireNonNull(sample).sampling(),
        sample.oversampling(),
        recipe.baseline(),
        shardSizes.length,
        mergedRecords,
        mergedBytes,
        beforeThinning == null ? mergedRecords : beforeThinning.records(),
        beforeThinning == null ? mergedBytes : beforeThinning.recordBytes(),
        bucketRecords,
        bounded ? sample.bucketBound(mergedRecords) : 0,
        all.spilledBytes(),
        all.exchangedBytes(),
        all.residentBytes(),
        retriedTasks,
        phaseMillis,
        toMillis(phaseStartNanos - startNanos),
        /* transferMillis= */ 0,
        crew.shares(),
        timeline.spans(),
        crew.transfers(),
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

  private static long toMillis(long nanos) {
    return TimeUnit.NANOSECONDS.toMillis(nanos);
  }
}
