package dev.shardsort.coordinator.cluster;

/**
 * How long a coordinator waits.
 *
 * @param silenceSeconds a worker that is not heard for this long is lost
 * @param noWorkerSeconds a job that has no worker for this long fails
 */
public record Timeouts(int silenceSeconds, int noWorkerSeconds) {
  /** Far above any pause of a healthy JVM; and time for a crashed worker to be restarted. */
  public static final Timeouts DEFAULT = new Timeouts(10, 30);
}
