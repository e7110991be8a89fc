package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.folders.LocalFolder;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.TimeoutClock;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A worker JVM's life: wait for the coordinator, serve it, and when it is lost, wait again. */
public final class WorkerNode {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerNode.class);
  private static final Duration RETRY_DELAY = Duration.ofMillis(500);

  /** A little longer than the coordinator waits for a heartbeat. */
  private static final int SILENCE_SECONDS = 12;

  /** A worker waits this long for a coordinator that is only paused, and may have tasks for it. */
  private static final int PAUSE_SECONDS = 300;

  /** By then a coordinator would have answered, so it is worth asking what else is on the port. */
  private static final int DOUBT_SECONDS = 3;

  private final WorkerSettings settings;
  private final TimeoutClock clock = TimeoutClock.PROCESS;
  private final Cancellation stop;
  private String lastWarning = "";

  private WorkerNode(WorkerSettings settings, Cancellation stop) {
    this.settings = settings;
    this.stop = stop;
  }

  /** Serves until {@code stop} is cancelled. Throws if the coordinator can never be joined. */
  public static void run(WorkerSettings settings, Cancellation stop) {
    Path directory = settings.localDirectory();
    try (LocalFolder folder = directory == null ? null : LocalFolder.open(directory)) {
      new WorkerNode(settings, stop).serve(folder == null ? null : new FolderService(folder));
    } catch (SortException e) {
      if (e.kind() != SortException.Kind.CANCELLED) {
        throw e;
      }
    }
  }

  private void serve(@Nullable FolderService folder) {
    IdleHeapShrinker memory = new IdleHeapShrinker();
    DiskWatch disks = new DiskWatch(settings.resources(), stop);
    boolean hasListened = false;
    while (true) {
      CoordinatorProbe coordinator = awaitCoordinator();
      WorkerSession session;
      try {
        session = new WorkerSession(settings, coordinator.address(), folder, disks::trouble);
      } catch (RuntimeException e) {
        if (!hasListened) {
          throw e;
        }
        // The last session may still hold a fixed port, or another socket may have got it
        // meanwhile.
        warnOnce(SortException.from(e).getMessage());
        clock.sleep(RETRY_DELAY, stop);
        continue;
      }
      hasListened = true;
      try (session) {
        warnOnce(attend(session, coordinator, memory, disks));
      }
    }
  }

  /** Returns why the session is over. */
  private String attend(
      WorkerSession session,
      CoordinatorProbe coordinator,
      IdleHeapShrinker memory,
      DiskWatch disks) {
    long allowedSeconds = SILENCE_SECONDS;
    boolean doubted = false;
    while (!clock.await(session.ended(), IdleHeapShrinker.PERIOD, stop)) {
      session.tick(memory);
      if (!session.holdsJob()) {
        disks.refresh();
      }
      long silence = session.silence().toSeconds();
      if (!session.isAdmitted() && silence >= DOUBT_SECONDS && !doubted) {
        doubted = true;
        coordinator.checkNotHttp();
      }
      allowedSeconds = silence < DOUBT_SECONDS ? SILENCE_SECONDS : allowedSeconds;
      if (session.isAdmitted()
          && silence >= allowedSeconds - DOUBT_SECONDS
          && silence < PAUSE_SECONDS
          && coordinator.isPaused()) {
        allowedSeconds = silence + SILENCE_SECONDS;
      }
      if (silence > allowedSeconds) {
        return session.describeSilence();
      }
    }
    return stop.await(session.ended());
  }

  private CoordinatorProbe awaitCoordinator() {
    while (true) {
      try {
        CoordinatorProbe coordinator = new CoordinatorProbe(settings, settings.coordinator());
        checkReachableFrom(coordinator.address().getAddress());
        coordinator.checkJoinable();
        return coordinator;
      } catch (IOException e) {
        boolean plain = e instanceof SSLException;
        warnOnce(SortException.reason(e) + (plain ? " (is it another port, or --insecure?)" : ""));
      } catch (SortException e) {
        if (e.kind() != SortException.Kind.CLUSTER) {
          throw e;
        }
        warnOnce(e.getMessage());
      }
      clock.sleep(RETRY_DELAY, stop);
    }
  }

  private void checkReachableFrom(InetAddress coordinator) {
    if (!coordinator.isLoopbackAddress()
        && Endpoint.resolve(settings.endpoint().host()).isLoopbackAddress()) {
      throw SortException.usage(
          "to join "
              + settings.join()
              + ", give --host an address at which other nodes can reach this one");
    }
  }

  private void warnOnce(String problem) {
    if (!problem.equals(lastWarning)) {
      LOG.warn("Waiting for {}: {}", settings.join(), problem);
    }
    lastWarning = problem;
  }
}
