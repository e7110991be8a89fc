package dev.shardsort.coordinator.local;

import dev.shardsort.Mode;
import dev.shardsort.job.OpenedJob;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.ParallelLoop;

/**
 * Chooses by the work that a job is likely to be: one thread, a thread for each core, or actors.
 */
final class AutoDriver implements StepDriver {
  /** Below this, another thread only competes with the compiler. */
  private static final double LEAST_PARALLEL_NANOS = 0.02e9;

  /** What starting actors costs. This and the costs below fit {@code bench/run threshold}. */
  private static final double ACTOR_START_NANOS = 0.7e9;

  /** Actors are taken where they cost no more than this share beyond threads. */
  private static final double ACTORS_MAY_COST = 0.05;

  private static final double NANOS_PER_BYTE = 1.5;
  private static final double NANOS_PER_RECORD = 70;
  private static final double NANOS_PER_ENCODED_RECORD = 270;

  private final ParallelLoop threads;

  AutoDriver(int cores) {
    this.threads = ParallelLoop.onNewThreads(cores);
  }

  @Override
  public ParallelLoop localThreads() {
    return threads;
  }

  @Override
  public Mode drive(OpenedJob job) {
    ByteSource unsorted = job.unsortedInput();
    double records =
        (double) unsorted.length() / JobPlan.meanRecordBytes(job.spec().format(), unsorted);
    double nanosPerRecord =
        job.spec().ordering().isEncoded() ? NANOS_PER_ENCODED_RECORD : NANOS_PER_RECORD;
    double nanos = unsorted.length() * NANOS_PER_BYTE + records * nanosPerRecord;
    if (nanos < LEAST_PARALLEL_NANOS && unsorted.length() == job.input().length()) {
      return ThreadDriver.SEQUENTIAL.drive(job);
    }
    // Actors start on one core while the others sort, but the sort cannot end before they have.
    boolean actorsAreCheap =
        ACTOR_START_NANOS <= ACTORS_MAY_COST * nanos
            && 2 * ACTOR_START_NANOS <= nanos / job.budget().threads();
    return (actorsAreCheap ? new MulticoreDriver() : ThreadDriver.on(threads)).drive(job);
  }
}
