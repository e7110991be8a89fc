package dev.shardsort.job;

import dev.shardsort.Mode;

/** Takes a job through the five steps: on this thread, on local actors or on a cluster. */
@FunctionalInterface
public interface StepDriver {
  /** Returns, once every bucket has been written, the mode that did it. */
  Mode drive(OpenedJob job);

  /** Says that much input has come through a pipe, and more is coming. It must not block. */
  default void warmUp() {}
}
