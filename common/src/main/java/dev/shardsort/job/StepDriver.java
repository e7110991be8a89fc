package dev.shardsort.job;

import dev.shardsort.Mode;
import dev.shardsort.support.concurrent.ParallelLoop;

/** Takes a job through the five steps: on plain threads, on local actors or on a cluster. */
@FunctionalInterface
public interface StepDriver {
  /** Returns, once every bucket has been written, the mode that did it. */
  Mode drive(OpenedJob job);

  /** The threads of this process that may read and sort before the job is driven. */
  default ParallelLoop localThreads() {
    return ParallelLoop.SEQUENTIAL;
  }

  /** Says that much input has come through a pipe, and more is coming. It must not block. */
  default void warmUp() {}
}
