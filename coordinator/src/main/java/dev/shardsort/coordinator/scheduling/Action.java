package dev.shardsort.coordinator.scheduling;

import dev.shardsort.worker.Task;

/** What the {@link JobState} wants done. */
sealed interface Action {
  /** Send a task to a worker, for the first time or again. */
  record Assign(String worker, long attempt, Task task) implements Action {}

  /** Tell a worker that an attempt is no longer wanted. */
  record CancelAttempt(String worker, long attempt) implements Action {}

  /** Tell a worker that it has no further part in the job. */
  record Exclude(String worker, String reason) implements Action {}

  /** This attempt at a bucket or an input task is the one that counts. */
  record Accept(Task task, AcceptedAttempt outcome) implements Action {}

  /** There are no more shards, and all have been sorted. */
  record ShardsSorted() implements Action {}

  /** Every bucket has been accepted. */
  record Complete() implements Action {}

  /** The job cannot be completed. */
  record Fail(RuntimeException cause) implements Action {}
}
