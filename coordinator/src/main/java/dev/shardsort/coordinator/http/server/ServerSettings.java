package dev.shardsort.coordinator.http.server;

import dev.shardsort.coordinator.cluster.Timeouts;
import dev.shardsort.options.SortOptions;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.security.DataRoots;
import org.jspecify.annotations.Nullable;

/**
 * How a standing coordinator was started.
 *
 * @param endpoint where workers join; the API listens on the same host
 * @param token what the API demands; none lets anybody in
 * @param limits its own {@code -S} and {@code -T}
 */
public record ServerSettings(
    Endpoint endpoint,
    int httpPort,
    @Nullable String token,
    DataRoots dataRoots,
    SortOptions limits,
    Timeouts timeouts,
    Admission admission) {

  /**
   * What a coordinator takes on.
   *
   * @param maxJobs jobs that are queued, running or waiting for their output to be fetched
   * @param maxUploadBytes the uploaded input of one job
   */
  public record Admission(int maxJobs, long maxUploadBytes) {
    public static final Admission DEFAULT = new Admission(32, 1L << 40);
  }

  @Override
  public String toString() {
    return "ServerSettings[" + endpoint.host() + ":" + httpPort + "]";
  }
}
