package dev.shardsort.coordinator.scheduling;

import dev.shardsort.SortException;

/**
 * What a job does when a worker fails.
 *
 * @param reassigns whether others take over. Workers of one process share their memory and their
 *     output, so there a failure is everybody's.
 * @param waitTicks how long a job waits for a worker when it has none, or when one with a folder is
 *     away
 */
public record RecoveryPolicy(boolean reassigns, int waitTicks) {
  /** The first failure ends the job. */
  public static final RecoveryPolicy NONE = new RecoveryPolicy(false, 0);

  /** The error when the wait for a folder is over. */
  public SortException away(String folder) {
    return SortException.cluster(
        "worker "
            + folder
            + " has been away for "
            + waitTicks
            + " s, and its --local-dir may hold data\nStart it again; or, to go on without that data, run 'shardsort retire "
            + folder
            + "'.");
  }

  /** The error when the wait for any worker is over. */
  public SortException noWorkers() {
    return SortException.cluster(
        "the cluster has had no worker for "
            + waitTicks
            + " s; start one with 'shardsort worker --join'");
  }
}
