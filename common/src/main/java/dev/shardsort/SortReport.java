package dev.shardsort;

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
 * @param bucketRecords the records in each bucket
 * @param spilledBytes bytes written to temporary files
 * @param exchangedBytes block bytes that went from one JVM to another
 * @param retriedTasks tasks done again because a worker was lost
 * @param phaseMillis wall-clock time by phase, in the order of the phases
 * @param totalMillis wall-clock time from opening the input to finishing the output
 * @param workers what each worker did
 * @param detected what was found out about the input, for people
 * @param warnings what was wrong with the input, for people
 */
public record SortReport(
    Mode mode,
    Sampling sampling,
    int oversampling,
    Baseline baseline,
    int shards,
    long records,
    long bytes,
    List<Long> bucketRecords,
    long spilledBytes,
    long exchangedBytes,
    int retriedTasks,
    Map<String, Long> phaseMillis,
    long totalMillis,
    List<WorkerShare> workers,
    List<String> detected,
    List<String> warnings) {

  /**
   * One worker's part in a sort.
   *
   * @param name unique within the sort
   * @param pid its process
   * @param shards how many shards it sorted
   * @param buckets how many buckets it merged
   */
  public record WorkerShare(String name, long pid, int shards, int buckets) {}
}
