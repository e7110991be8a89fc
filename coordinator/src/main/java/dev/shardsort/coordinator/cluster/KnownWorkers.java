package dev.shardsort.coordinator.cluster;

import static java.util.Objects.requireNonNull;

import akka.actor.Address;
import dev.shardsort.support.text.Printable;
import dev.shardsort.worker.WorkerInfo;
import dev.shardsort.worker.wire.NodeName;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The workers of a cluster, their troubles, and those that were lost. Any thread may use it. */
public final class KnownWorkers {
  private static final Logger LOG = LoggerFactory.getLogger(KnownWorkers.class);

  /** The reason of a worker that said goodbye. */
  static final String STOPPED = "it stopped";

  /** So many lost workers are still shown. */
  private static final int REMEMBERED_LOSSES = 20;

  private final Map<String, WorkerStatus> joined = new TreeMap<>();
  private final Map<String, String> leftOutOfLastJob = new HashMap<>();
  private final Deque<Loss> losses = new ArrayDeque<>();
  private long lostCount;

  /** A worker that was given up. */
  public record Loss(String name, @Nullable WorkerInfo worker, String reason, Instant time) {
    /** As the HTTP API shows it. */
    public Map<String, Object> toMap() {
      return new TreeMap<>(
          Map.of(
              "name",
              name,
              "reason",
              reason,
              "time",
              time.toString(),
              "stopped",
              reason.equals(STOPPED)));
    }

    /** Whether a worker that has joined is this one again: the same address, process or folder. */
    private boolean isBack(WorkerInfo joined) {
      Address before = NodeName.address(name);
      Address now = NodeName.address(joined.name());
      return before.equals(now)
          || (worker != null
              && ((before.host().equals(now.host()) && worker.pid() == joined.pid())
                  || (joined.folder() != null && joined.folder().equals(worker.folder()))));
    }
  }

  public synchronized List<WorkerStatus> workers() {
    return joined.values().stream().map(this::withLastJob).toList();
  }

  /** The latest that have not come back, newest first. */
  public synchronized List<Loss> losses() {
    return List.copyOf(losses);
  }

  public synchronized long lostCount() {
    return lostCount;
  }

  /** The healthy workers, or else all: a job that spills nothing may succeed without a disk. */
  synchronized List<WorkerInfo> usable() {
    List<WorkerInfo> healthy =
        joined.values().stream()
            .filter(status -> status.trouble() == null)
            .map(WorkerStatus::worker)
            .toList();
    return healthy.isEmpty()
        ? joined.values().stream().map(WorkerStatus::worker).toList()
        : healthy;
  }

  /**
   * Gives every worker a new chance, and returns those that are not {@link #usable}, with the
   * reason.
   */
  synchronized Map<WorkerInfo, String> beginJob() {
    leftOutOfLastJob.clear();
    List<WorkerInfo> usable = usable();
    Map<WorkerInfo, String> leftOut = new LinkedHashMap<>();
    joined.values().stream()
        .filter(status -> !usable.contains(status.worker()))
        .forEach(status -> leftOut.put(status.worker(), requireNonNull(status.trouble())));
    return leftOut;
  }

  synchronized boolean has(String name) {
    return joined.containsKey(name);
  }

  synchronized void update(WorkerStatus status) {
    WorkerStatus before = joined.put(status.worker().name(), status);
    if (before == null) {
      losses.removeIf(loss -> loss.isBack(status.worker()));
    }
    if (status.trouble() != null && (before == null || before.trouble() == null)) {
      LOG.warn(
          "Worker {} is unhealthy: {}", status.worker().name(), Printable.of(status.trouble()));
    }
  }

  synchronized void late(String name) {
    joined.computeIfPresent(name, (same, status) -> status.silent());
  }

  synchronized void leftOut(String name, String reason) {
    LOG.warn("Worker {} is left out of the job: {}", name, Printable.of(reason));
    leftOutOfLastJob.put(name, reason);
  }

  synchronized void lost(String name, String reason) {
    LOG.info("Worker {} is gone: {}", name, Printable.of(reason));
    WorkerStatus last = joined.remove(name);
    lostCount++;
    losses.addFirst(new Loss(name, last == null ? null : last.worker(), reason, Instant.now()));
    if (losses.size() > REMEMBERED_LOSSES) {
      losses.removeLast();
    }
  }

  private WorkerStatus withLastJob(WorkerStatus status) {
    String reason = leftOutOfLastJob.get(status.worker().name());
    return reason == null || status.trouble() != null
        ? status
        : new WorkerStatus(
            status.worker(),
            status.state(),
            status.residentBytes(),
            "left out of the last job: " + reason,
            status.jobs());
  }
}
