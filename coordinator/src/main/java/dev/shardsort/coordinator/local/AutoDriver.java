package dev.shardsort.coordinator.local;

import dev.shardsort.Mode;
import dev.shardsort.job.OpenedJob;
import dev.shardsort.job.SequentialDriver;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.plan.JobPlan;

/** Sorts on one thread where starting actors would not pay, and else on all cores. */
final class AutoDriver implements StepDriver {
  /** What starting actors costs. This and the costs below fit {@code bench/run threshold}. */
  private static final double ACTOR_START_NANOS = 0.7e9;

  private static final double NANOS_PER_BYTE = 1.5;
  private static final double NANOS_PER_RECORD = 70;
  private static final double NANOS_PER_ENCODED_RECORD = 270;

  @Override
  public void warmUp() {
    new MulticoreDriver().warmUp();
  }

  @Override
  public Mode drive(OpenedJob job) {
    return actorsPay(job) ? new MulticoreDriver().drive(job) : new SequentialDriver().drive(job);
  }

  /** Whether the other cores would take over more work than their start costs. */
  private static boolean actorsPay(OpenedJob job) {
    double bytes = job.input().length();
    double records = bytes / JobPlan.meanRecordBytes(job.spec().format(), job.input());
    double nanosPerRecord =
        job.spec().ordering().isEncoded() ? NANOS_PER_ENCODED_RECORD : NANOS_PER_RECORD;
    double nanos = bytes * NANOS_PER_BYTE + records * nanosPerRecord;
    return nanos - nanos / job.budget().threads() >= ACTOR_START_NANOS;
  }
}
