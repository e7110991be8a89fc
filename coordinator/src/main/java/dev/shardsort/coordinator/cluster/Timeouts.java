package dev.shardsort.coordinator.cluster;

import dev.shardsort.support.concurrent.TimeoutClock;

/**
 * How long a coordinator waits.
 *
 * @param silenceSeconds a worker that is not heard for this long is lost
 * @param noWorkerSeconds a job that has no worker for this long fails
 * @param clock counts these times, and those of leases and of requests that stall
 */
public record Timeouts(int silenceSeconds, int noWorkerSeconds, TimeoutClock clock) {
  /** Far above any pause of a healthy JVM; and time for a crashed worker to be restarted. */
  public static final Timeouts DEFAULT = new Timeouts(10, 30);

  public Timeouts(int silenceSeconds, int noWorkerSeconds) {
    this(silenceSeconds, noWorkerSeconds, TimeoutClock.PROCESS);
  }
}
