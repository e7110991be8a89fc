package dev.shardsort.algorithm;

import dev.shardsort.record.Amount;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.reduce.DoubtfulDuplicates;

/**
 * What tasks did with a job's records. In the end, all that were read must have been dropped or
 * merged.
 *
 * @param dropped those that the reducer had no use for, and that never reached it in step 5
 * @param partitions the hashes of those that a task was the first of its thread to meet
 * @param merged those that reached the reducer in step 5
 */
public record TaskTotals(
    ReadStatistics read,
    Amount dropped,
    Amount merged,
    DoubtfulDuplicates doubtful,
    long[] partitions) {
  public static final TaskTotals NONE = ofReading(ReadStatistics.NONE, Amount.NONE);

  public TaskTotals(
      ReadStatistics read, Amount dropped, Amount merged, DoubtfulDuplicates doubtful) {
    this(read, dropped, merged, doubtful, new long[0]);
  }

  TaskTotals withPartitions(long[] hashes) {
    return new TaskTotals(read, dropped, merged, doubtful, hashes);
  }

  public static TaskTotals ofReading(ReadStatistics read, Amount dropped) {
    return new TaskTotals(read, dropped, Amount.NONE, DoubtfulDuplicates.NONE);
  }

  /** Without what a job takes in once, and need not keep for each task. */
  public TaskTotals withoutEvidence() {
    return new TaskTotals(read.withoutEvidence(), dropped, merged, doubtful);
  }

  public TaskTotals plus(TaskTotals later) {
    return new TaskTotals(
        read.plus(later.read),
        dropped.plus(later.dropped),
        merged.plus(later.merged),
        doubtful.plus(later.doubtful));
  }
}
