package dev.shardsort.job.report;

import dev.shardsort.Mode;
import dev.shardsort.Sampling;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.algorithm.PartitionCount;
import dev.shardsort.algorithm.Sample;
import dev.shardsort.algorithm.TaskTotals;
import dev.shardsort.input.SharedFile;
import dev.shardsort.job.plan.Block;
import dev.shardsort.job.plan.JobDescription;
import dev.shardsort.options.Setting;
import dev.shardsort.record.Amount;
import dev.shardsort.record.key.ColumnEvidence;
import java.util.ArrayList;
import java.util.EnumMap;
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
  private final Map<String, WorkerFigures> workers = new LinkedHashMap<>();
  private final FolderReads folders = new FolderReads();
  private final Timeline timeline = new Timeline();
  private final Map<Integer, SortedShard> shards = new TreeMap<>();
  private final Map<Integer, TaskTotals> buckets = new TreeMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private List<ColumnEvidence> evidence = List.of();
  private Phase phase = Phase.READ;
  private long phaseStartNanos = startNanos;
  private @Nullable Sample sample;
  private final PartitionCount partitions = new PartitionCount();

  /** What the first pass has read, once another has begun. */
  private @Nullable Amount input;

  private ResourceUsage ofEarlierPasses = ResourceUsage.NONE;
  private int givenRuns;
  private int retriedTasks;

  private record SortedShard(Amount size, TaskTotals totals) {}

  /** What one worker has done. */
  private static final class WorkerFigures {
    private final Map<String, Long> bytesByReceiver = new LinkedHashMap<>();
    private long pid;
    private int threads;
    private int shards;
    private int buckets;
    private long lostMillis = -1;
    private String lostReason = "";
    private ResourceUsage usage = ResourceUsage.NONE;

    SortReport.WorkerShare share(String name) {
      return new SortReport.WorkerShare(
          name, pid, threads, shards, buckets, lostMillis, lostReason);
    }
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

  /** The time since the job began. */
  public long nowMillis() {
    return toMillis(System.nanoTime() - startNanos);
  }

  public synchronized void workerJoined(String worker, long pid, int threads) {
    figures(worker).pid = pid;
    figures(worker).threads = threads;
  }

  /** A worker has a folder that the job uses. */
  public synchronized void folderJoined(String folder, String worker) {
    folders.joined(folder, worker);
  }

  /** The job reads these files in the workers' own folders. */
  public synchronized void readsInFolders(List<SharedFile> files) {
    files.forEach(folders::add);
  }

  public synchronized void workerUsed(String worker, ResourceUsage usage) {
    figures(worker).usage = figures(worker).usage.max(usage);
  }

  /** A worker has been at a task of this step from then until now. */
  public synchronized void taskFinished(
      String worker, Phase step, long sinceMillis, boolean redone) {
    taskFinished(
        new SortReport.Span(worker, Setting.nameOf(step), sinceMillis, nowMillis(), redone));
  }

  public synchronized void taskFinished(SortReport.Span span) {
    timeline.add(span);
  }

  public synchronized List<SortReport.Span> timeline() {
    return timeline.spans();
  }

  /** The job goes on without a worker. {@code what} reads as in "was lost: it stopped". */
  public synchronized void workerLost(String worker, String what) {
    figures(worker).lostMillis = nowMillis();
    figures(worker).lostReason = what;
    warn("worker " + worker + " " + what);
  }

  public synchronized void shardSorted(String worker, int shard, Amount size, TaskTotals totals) {
    shards.put(shard, new SortedShard(size, takeEvidence(totals)));
    figures(worker).shards++;
  }

  /** A block has gone into a merge, at its holder or at another worker. */
  public synchronized void blockMerged(String holder, String worker, Block block) {
    Map<String, Long> sent = figures(holder).bytesByReceiver;
    sent.put(worker, sent.getOrDefault(worker, 0L) + block.length());
  }

  public synchronized void sampleChosen(Sample chosen) {
    sample = chosen;
  }

  public synchronized void bucketMerged(String worker, int bucket, TaskTotals totals) {
    figures(worker).buckets++;
    buckets.put(bucket, takeEvidence(totals));
  }

  /** The job's inputs are so many sorted runs. The report counts them as its shards. */
  public synchronized void runsGiven(int count) {
    givenRuns = count;
  }

  /**
   * Forgets the shards and the buckets, since a report has those of the last pass. Its times and
   * transfers are of all passes. A pass that has only {@code sampled} does not count as the first.
   */
  public synchronized void beginNextPass(boolean sampled) {
    input = input != null || sampled ? input : totals().read().records();
    evidence = List.of();
    shards.clear();
    buckets.clear();
    givenRuns = 0;
    for (WorkerFigures worker : workers.values()) {
      worker.shards = 0;
      worker.buckets = 0;
      ofEarlierPasses =
          ofEarlierPasses.plus(
              new ResourceUsage(worker.usage.spilledBytes(), worker.usage.exchangedBytes(), 0));
      worker.usage = new ResourceUsage(0, 0, worker.usage.residentBytes());
    }
    enter(Phase.READ);
  }

  public synchronized boolean hasTooManyPartitions() {
    return partitions.isTooMany();
  }

  /** The entries that step 1 has left, and the size of their records. */
  public synchronized Amount sorted() {
    Amount all = Amount.NONE;
    for (SortedShard shard : shards.values()) {
      all = all.plus(shard.size);
    }
    return all;
  }

  /** Of all tasks so far, counting each shard and bucket once, however often it was done. */
  public synchronized TaskTotals totals() {
    TaskTotals all = TaskTotals.NONE;
    for (SortedShard shard : shards.values()) {
      all = all.plus(shard.totals);
    }
    for (TaskTotals bucket : buckets.values()) {
      all = all.plus(bucket);
    }
    return all;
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
    return shards.size();
  }

  /**
   * Fails unless every record and byte that was read has been merged, or dropped by the reducer.
   */
  public void checkComplete() {
    TaskTotals all = totals();
    Amount in = all.read().records();
    Amount out = all.merged().plus(all.dropped());
    // The first call of a record's equals would add a tenth to a small sort's time.
    if (in.records() != out.records() || in.bytes() != out.bytes()) {
      throw new SortException(
          SortException.Kind.INTERNAL,
          String.format(
              Locale.ROOT,
              "internal error: %d records (%d bytes) went in, but %d (%d bytes) came out",
              in.records(),
              in.bytes(),
              out.records(),
              out.bytes()));
    }
  }

  /** The report of the finished job. {@code own} is what this process used. */
  public synchronized SortReport report(
      SortReport.JobInfo info,
      Mode mode,
      JobDescription job,
      ResourceUsage own,
      List<String> detected,
      List<String> allWarnings) {
    enter(phase);
    Map<String, Long> phaseMillis = new LinkedHashMap<>();
    for (Phase each : Phase.values()) {
      phaseMillis.put(Setting.nameOf(each), toMillis(phaseNanos.getOrDefault(each, 0L)));
    }
    TaskTotals totals = totals();
    Amount read = input != null ? input : totals.read().records();
    List<Long> bucketRecords =
        buckets.values().stream().map(bucket -> bucket.merged().records()).toList();
    ResourceUsage all = own.plus(ofEarlierPasses);
    List<SortReport.WorkerShare> shares = new ArrayList<>();
    List<SortReport.Transfer> transfers = new ArrayList<>();
    for (String name : workers.keySet()) {
      WorkerFigures worker = figures(name);
      all = all.plus(worker.usage);
      shares.add(worker.share(name));
      worker.bytesByReceiver.forEach(
          (receiver, bytes) -> transfers.add(new SortReport.Transfer(name, receiver, bytes)));
    }
    // Where a reducer keeps groups together or drops records, nothing bounds a bucket.
    long bucketBound =
        sample != null
                && job.reducer().keepsAll()
                && buckets.size() > 1
                && buckets.size() == sample.buckets()
            ? sample.bucketBound(totals.merged().records())
            : 0;
    return new SortReport(
        mode,
        sample != null ? sample.sampling() : Sampling.REGULAR,
        sample != null ? sample.oversampling() : 1,
        job.spec().baseline(),
        shards.size() + givenRuns,
        totals.merged().records(),
        totals.merged().bytes(),
        read.records(),
        read.bytes(),
        bucketRecords,
        bucketBound,
        all.spilledBytes(),
        all.exchangedBytes(),
        all.residentBytes(),
        retriedTasks,
        phaseMillis,
        toMillis(phaseStartNanos - startNanos),
        /* transferMillis= */ 0,
        shares,
        timeline.spans(),
        transfers,
        detected,
        allWarnings,
        folders.shares(),
        info);
  }

  private WorkerFigures figures(String worker) {
    return workers.computeIfAbsent(worker, name -> new WorkerFigures());
  }

  private static long toMillis(long nanos) {
    return TimeUnit.NANOSECONDS.toMillis(nanos);
  }

  /** What the key's cells have shown, in all tasks so far. */
  public synchronized List<ColumnEvidence> evidence() {
    return evidence;
  }

  /** A task that is done twice adds nothing the second time. */
  private TaskTotals takeEvidence(TaskTotals totals) {
    evidence = ColumnEvidence.join(evidence, totals.read().evidence());
    for (long hash : totals.partitions()) {
      partitions.add(hash);
    }
    return totals.withoutEvidence();
  }
}
