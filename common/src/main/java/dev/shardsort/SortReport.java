package dev.shardsort;

import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * What one finished sort did.
 *
 * @param mode the mode that ran, never {@link Mode#AUTO}
 * @param sampling how the sample was picked
 * @param oversampling the paper's r or s
 * @param baseline the sort of step 1
 * @param shards the number of shards
 * @param records the records sorted
 * @param bytes their size, with any line end that was added to a last line
 * @param inputRecords the records read, which under a limit are more than those sorted
 * @param inputBytes their size
 * @param bucketRecords the records in each bucket
 * @param bucketBound the most records that the paper allows in a bucket, or 0 if it promises
 *     nothing
 * @param spilledBytes bytes written to temporary files
 * @param exchangedBytes bytes of blocks, and of workers' own files, that went from one JVM to
 *     another
 * @param peakMemoryBytes the most memory that each process was seen to take, summed
 * @param retriedTasks tasks done again because a worker was lost
 * @param phaseMillis wall-clock time by phase, in the order of the phases
 * @param totalMillis wall-clock time from opening the input to finishing the output
 * @param transferMillis time that a client of a cluster spent beside that, uploading and
 *     downloading
 * @param workers what each worker did
 * @param timeline when each worker did what
 * @param transfers whose blocks each worker merged
 * @param detected what was found out about the input, for people
 * @param warnings what was wrong with the input or the workers, for people
 * @param folders what was read in the workers' own folders
 * @param job when it began, and what it was asked to do
 */
public record SortReport(
    Mode mode,
    Sampling sampling,
    int oversampling,
    Baseline baseline,
    int shards,
    long records,
    long bytes,
    long inputRecords,
    long inputBytes,
    List<Long> bucketRecords,
    long bucketBound,
    long spilledBytes,
    long exchangedBytes,
    long peakMemoryBytes,
    int retriedTasks,
    Map<String, Long> phaseMillis,
    long totalMillis,
    long transferMillis,
    List<WorkerShare> workers,
    List<Span> timeline,
    List<Transfer> transfers,
    List<String> detected,
    List<String> warnings,
    List<FolderShare> folders,
    JobInfo job) {
  /** A report as release 0.2 made it. Its parameters are the record's first components. */
  @SuppressWarnings("doclint:missing")
  public SortReport(
      Mode mode,
      Sampling sampling,
      int oversampling,
      Baseline baseline,
      int shards,
      long records,
      long bytes,
      long inputRecords,
      long inputBytes,
      List<Long> bucketRecords,
      long bucketBound,
      long spilledBytes,
      long exchangedBytes,
      long peakMemoryBytes,
      int retriedTasks,
      Map<String, Long> phaseMillis,
      long totalMillis,
      long transferMillis,
      List<WorkerShare> workers,
      List<Span> timeline,
      List<Transfer> transfers,
      List<String> detected,
      List<String> warnings) {
    this(
        mode,
        sampling,
        oversampling,
        baseline,
        shards,
        records,
        bytes,
        inputRecords,
        inputBytes,
        bucketRecords,
        bucketBound,
        spilledBytes,
        exchangedBytes,
        peakMemoryBytes,
        retriedTasks,
        phaseMillis,
        totalMillis,
        transferMillis,
        workers,
        timeline,
        transfers,
        detected,
        warnings,
        List.of(),
        JobInfo.UNKNOWN);
  }

  /**
   * What tells one sort from another.
   *
   * @param id the job's id on a standing cluster; empty elsewhere
   * @param started in ISO 8601; empty in a report of an earlier release
   * @param options as they would be typed
   * @param keys the columns and keys that it was ordered by; none if that was the whole record
   */
  public record JobInfo(String id, String started, String options, List<String> keys) {
    /** Of a report that does not say. */
    public static final JobInfo UNKNOWN = new JobInfo("", "", "", List.of());
  }

  /**
   * The input that lay in one worker's own folder.
   *
   * @param folder the identity that is stored there
   * @param worker the name of the worker that last had it; empty if that got no task
   * @param files how many files were read there
   * @param bytes their size on the disk
   * @param paths those of the first hundred
   */
  public record FolderShare(
      String folder, String worker, int files, long bytes, List<String> paths) {}

  /**
   * One worker's part in a sort.
   *
   * @param name unique within the sort
   * @param pid its process
   * @param threads how many tasks it could run at once
   * @param shards how many shards it sorted
   * @param buckets how many buckets it merged
   * @param lostMillis when it was lost or left out, from the start of the sort; -1 if it never was
   * @param lostReason why, for people; empty if it never was
   */
  public record WorkerShare(
      String name,
      long pid,
      int threads,
      int shards,
      int buckets,
      long lostMillis,
      String lostReason) {
    /**
     * The part of a worker that was never lost.
     *
     * @param name unique within the sort
     * @param pid its process
     * @param threads how many tasks it could run at once
     * @param shards how many shards it sorted
     * @param buckets how many buckets it merged
     */
    public WorkerShare(String name, long pid, int threads, int shards, int buckets) {
      this(name, pid, threads, shards, buckets, -1, "");
    }
  }

  /**
   * A task of one worker; in a sort of thousands of tasks, several in a row.
   *
   * @param worker its name
   * @param phase the step, named as in {@link #phaseMillis}
   * @param startMillis from the start of the sort
   * @param endMillis from the start of the sort
   * @param redone whether it repeats work that went with a lost worker
   */
  public record Span(
      String worker, String phase, long startMillis, long endMillis, boolean redone) {
    /**
     * A task that was done for the first time.
     *
     * @param worker its name
     * @param phase the step
     * @param startMillis from the start of the sort
     * @param endMillis from the start of the sort
     */
    public Span(String worker, String phase, long startMillis, long endMillis) {
      this(worker, phase, startMillis, endMillis, false);
    }
  }

  /**
   * The blocks that one worker sorted and one merged, which may be the same.
   *
   * @param from the name of the worker that held them
   * @param to the name of the worker that merged them
   * @param bytes their size, with their keys
   */
  public record Transfer(String from, String to, long bytes) {}

  /**
   * How uneven the buckets were.
   *
   * @return the records of the largest over the mean; 1 if there were none
   */
  public double imbalance() {
    return records == 0
        ? 1
        : (double) Collections.max(bucketRecords) * bucketRecords.size() / (double) records;
  }
}
