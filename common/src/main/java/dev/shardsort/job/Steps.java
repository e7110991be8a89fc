package dev.shardsort.job;

import dev.shardsort.Mode;
import dev.shardsort.input.InputWorkers;
import dev.shardsort.job.plan.BucketPlan;
import dev.shardsort.job.plan.JobPlanner;
import java.util.Optional;

/** The workers of one job. Closing stops them and frees what they hold. */
public interface Steps extends JobPlanner.Workers, AutoCloseable {
  /**
   * The workers, if they can read the user's files themselves. They can be used again after
   * closing.
   */
  default Optional<InputWorkers> inputWorkers() {
    return Optional.empty();
  }

  /** Says that there are no more shards, and waits for the end of step 1. */
  void awaitShards();

  /**
   * Steps 2 to 5, or step 5 alone if the plan has runs. Returns when the output has accepted every
   * bucket.
   */
  void write(BucketPlan buckets);

  Mode mode();

  @Override
  void close();
}
