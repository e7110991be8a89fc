package dev.shardsort.coordinator.http.server;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletionStage;

/** The jobs that have a cluster's workers or wait for them. Each is told its place. */
final class RunQueue {
  /** A job that has lost its head start may stand here twice for a moment. */
  private final Map<Object, ServerJob> byTicket = new LinkedHashMap<>();

  /** Returns what takes it out again. It also leaves when it ends, as when it is cancelled. */
  synchronized Runnable join(ServerJob job) {
    Object ticket = new Object();
    job.queuedBehind(byTicket.size());
    byTicket.put(ticket, job);
    Runnable leave = () -> leave(ticket);
    CompletionStage<ServerJob.State> end = job.ended();
    end.thenRun(leave);
    return leave;
  }

  synchronized boolean isEmpty() {
    return byTicket.values().stream().allMatch(job -> job.record().ending() != null);
  }

  private synchronized void leave(Object ticket) {
    byTicket.remove(ticket);
    int place = 0;
    for (ServerJob job : byTicket.values()) {
      job.queuedBehind(place++);
    }
  }
}
