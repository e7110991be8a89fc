package dev.shardsort.coordinator.http.server;

import dev.shardsort.coordinator.cluster.Timeouts;
import dev.shardsort.options.SortOptions;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.security.DataRoots;
import java.nio.file.Path;
import java.time.Duration;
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
    Admission admission,
    Keeping keeping) {

  /**
   * What a coordinator takes on.
   *
   * @param maxJobs jobs that are queued or running
   * @param maxUploadBytes the uploaded input of one job, and what its archives unpack to
   */
  public record Admission(int maxJobs, long maxUploadBytes) {
    public static final Admission DEFAULT = new Admission(32, 1L << 40);
  }

  /**
   * What a coordinator keeps.
   *
   * @param stateDirectory where its jobs outlive it, if they do
   * @param time for the output of a detached job, from the job's end
   * @param maxBytes for all outputs together
   */
  public record Keeping(@Nullable Path stateDirectory, Duration time, long maxBytes) {
    public static final Keeping DEFAULT = new Keeping(null, Duration.ofHours(24), 1L << 40);
  }

  @Override
  public String toString() {
    return "ServerSettings[" + endpoint.host() + ":" + httpPort + "]";
  }
}
