package dev.shardsort.job;

/** Takes jobs through the five steps: on plain threads, on local actors or on a cluster. */
@FunctionalInterface
public interface StepDriver {
  /** Starts nothing that takes time. */
  Steps start(Job job);

  /** Whether its workers are other processes. */
  default boolean isRemote() {
    return false;
  }
}
