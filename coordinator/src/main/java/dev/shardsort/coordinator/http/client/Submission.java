package dev.shardsort.coordinator.http.client;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.coordinator.http.Keep;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.text.JsonObject;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Makes at most one job of a request. If the answer is lost, the request is sent again with the
 * same key, but only to a coordinator that would know the key from the first time.
 */
final class Submission {
  private static final String QUEUE_ID = "queueId";

  /**
   * After a signal, a request gets this long to arrive, so that the cancel does not overtake it.
   */
  private static final Duration IN_FLIGHT = Duration.ofSeconds(1);

  private Submission() {}

  /** Returns the job as the API shows it. */
  static JsonObject submit(ClusterClient client, JobRequest request, Cancellation stop) {
    String key = UUID.randomUUID().toString();
    JsonObject health = client.health();
    JobRequest sent = health.is("streams") ? request : request.forEarlierRelease();
    stop.check();
    CompletableFuture<JsonObject> answer =
        CompletableFuture.supplyAsync(
            () -> untilAnswered(() -> client.submit(sent, key), client, health, stop),
            task -> DaemonThreads.start("submit", task));
    try {
      return stop.await(answer);
    } catch (SortException e) {
      if (stop.isCancelled()) {
        new Cancellation().await(answer.exceptionally(failure -> health), IN_FLIGHT);
        RemoteJob.cancel(client, JobRequest.jobId(key), Keep.ALWAYS, "");
      } else if (Reconnection.isBrokenConnection(e)) {
        throw new SortException(
            e.kind(),
            e.getMessage()
                + "\nThe job may have started. Check 'shardsort status' and the output before you run it again.",
            e);
      }
      throw e;
    }
  }

  private static JsonObject untilAnswered(
      Supplier<JsonObject> send, ClusterClient client, JsonObject health, Cancellation stop) {
    Reconnection reconnection = new Reconnection(stop, health.is("stored"));
    while (true) {
      try {
        return send.get();
      } catch (SortException lost) {
        if (!health.has(QUEUE_ID)) {
          throw lost;
        }
        reconnection.failed(lost);
        JsonObject now = reconnection.retry(client::health);
        if (!now.has(QUEUE_ID) || !now.text(QUEUE_ID).equals(health.text(QUEUE_ID))) {
          throw lost;
        }
      }
    }
  }
}
