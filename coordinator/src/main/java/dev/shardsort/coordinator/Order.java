package dev.shardsort.coordinator;

import dev.shardsort.worker.Task;

/** What the {@link JobState} wants done. */
sealed interface Order {
  /** Send a task to a worker, for the first time or again. */
  record Assign(String worker, long attempt, Task task) implements Order {}

  /** Tell a worker that an attempt is no longer wanted. */
  record Abandon(String worker, long attempt) implements Order {}

  /** Tell a worker that it has no further part in the job. */
  record Dismiss(String worker) implements Order {}

  /** Keep what this attempt wrote: it is the one that counts for its bucket. */
  record Accept(int bucket, long attempt) implements Order {}

  /** Every bucket has been accepted. */
  record Complete() implements Order {}

  /** The job cannot be completed. */
  record Fail(RuntimeException cause) implements Order {}
}
