package dev.shardsort.coordinator.http.client;

import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.worker.security.Tls;
import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * How long a client goes on trying when it cannot reach its job's coordinator. One thread uses it.
 */
final class Reconnection {
  private static final Duration MAX_WAIT = Duration.ofMinutes(5);
  private static final Duration PAUSE = Duration.ofMillis(500);

  /** A try that took longer spans a sleep of this machine, which is not the coordinator's fault. */
  private static final Duration LONGEST_TRY = Duration.ofSeconds(30);

  private final TimeoutClock clock = TimeoutClock.PROCESS;
  private final Cancellation cancellation;
  private final boolean jobIsStored;
  private Duration spent = Duration.ZERO;
  private long triedNanos = clock.nanos();

  Reconnection(Cancellation cancellation, boolean jobIsStored) {
    this.cancellation = cancellation;
    this.jobIsStored = jobIsStored;
  }

  /** Says that the coordinator was reached. */
  void succeeded() {
    spent = Duration.ZERO;
    triedNanos = clock.nanos();
  }

  /** Makes a request that may be repeated, until it is answered or no try is worth making. */
  <T> T retry(Supplier<T> request) {
    while (true) {
      cancellation.check();
      try {
        return request.get();
      } catch (SortException e) {
        failed(e);
      }
    }
  }

  /** Waits until the next try is due, or throws the failure if none is worth making. */
  void failed(SortException failure) {
    // A port that refuses has no process behind it, and only a stored job outlives that.
    boolean hopeless = failure.getCause() instanceof ConnectException && !jobIsStored;
    long now = clock.nanos();
    spent = spent.plusNanos(Math.min(now - triedNanos, LONGEST_TRY.toNanos()));
    triedNanos = now;
    if (!isBrokenConnection(failure) || hopeless || spent.compareTo(MAX_WAIT) > 0) {
      throw failure;
    }
    clock.sleep(PAUSE, cancellation);
  }

  static boolean isBrokenConnection(SortException failure) {
    return failure.kind() == SortException.Kind.CLUSTER
        && failure.getCause() instanceof IOException cause
        && !Tls.isWrongCertificate(cause);
  }
}
