package dev.shardsort.coordinator.scheduling;

import dev.shardsort.SortException;

/**
 * What a job does when a worker fails.
 *
 * @param reassigns whether others take over. Workers of one process share their memory and their
 *     output, so there a failure is everybody's.
 * @param waitTicks how long a job with no worker waits for one
 */
public record RecoveryPolicy(boolean reassigns, int waitTicks) {
  /** The first failure ends the job. */
  public static final RecoveryPolicy NONE = new RecoveryPolicy(false, 0);

  /** The error when the wait is over. */
  public SortException noWorkers() {
    return SortException.cluster(
        "the cluster has had no worker for "
            + waitTicks
            + " s; start one with 'shardsort worker --join'");
  }
}
