package dev.shardsort.worker.cluster;

import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.concurrent.TimeoutClock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tries a worker's temporary directories at its start, and again while it has no job. */
final class DiskWatch {
  private static final Logger LOG = LoggerFactory.getLogger(DiskWatch.class);
  private static final Duration PERIOD = Duration.ofSeconds(10);

  private final NodeResources resources;
  private final TimeoutClock clock = TimeoutClock.PROCESS;
  private CompletableFuture<Optional<String>> probe;
  private long probedNanos;
  private volatile Optional<String> trouble = Optional.empty();

  DiskWatch(NodeResources resources, Cancellation stop) {
    this.resources = resources;
    this.probedNanos = clock.nanos();
    this.probe = start();
    clock.await(probe, PERIOD, stop);
    refresh();
  }

  /** Why this worker should get no task, if it should not. */
  Optional<String> trouble() {
    return trouble;
  }

  /** Takes the last try's result, and starts another when that is due. It never waits. */
  void refresh() {
    boolean due = clock.nanos() - probedNanos >= PERIOD.toNanos();
    Optional<String> now =
        probe
            .getNow(due ? Optional.of("a write to one of its -T directories hangs") : trouble)
            .map(message -> PageStore.onNode("that worker", message));
    if (!now.equals(trouble)) {
      LOG.warn(
          "{}",
          now.map(reason -> "This worker is unhealthy: " + reason)
              .orElse("This worker is healthy again"));
    }
    trouble = now;
    if (due && probe.isDone()) {
      probedNanos = clock.nanos();
      probe = start();
    }
  }

  private CompletableFuture<Optional<String>> start() {
    return CompletableFuture.supplyAsync(
        resources::diskTrouble, task -> DaemonThreads.start("disk-watch", task));
  }
}
