package dev.shardsort.job;

import dev.shardsort.Mode;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.Optional;

/** Takes a job through the five steps: on plain threads, on local actors or on a cluster. */
@FunctionalInterface
public interface StepDriver {
  /** Returns, once every bucket has been written, the mode that did it. */
  Mode drive(OpenedJob job);

  /** The threads of this process that may read and sort before the job is driven. */
  default ParallelLoop localThreads() {
    return ParallelLoop.SEQUENTIAL;
  }

  /** The workers in other processes, if the driver has such. */
  default Optional<RemoteWorkers> remoteWorkers() {
    return Optional.empty();
  }

  /** Says that much input has come through a pipe, and more is coming. It must not block. */
  default void warmUp() {}
}
