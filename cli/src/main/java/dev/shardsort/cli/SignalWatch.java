package dev.shardsort.cli;

import dev.shardsort.storage.Cancellation;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
/**
 * Turns SIGINT, SIGTERM and SIGHUP into a cancellation, and holds the JVM's exit until the command has
 * cleaned up. The JVM then exits with 128 plus the signal.
 */
final class SignalWatch implements AutoCloseable {
  /** A command that is blocked on a pipe never sees the cancellation. */
  private static final long CLEAN_UP_MILLIS = 2500;

  private final CountDownLatch finished = new CountDownLatch(1);
  private final Cancellation stop;

  SignalWatch(Cancellation stop) {
    this.stop = stop;
    Runtime.getRuntime().addShutdownHook(new Thread(this::onShutdown, "shardsort-signal"));
  }

  @Override
  public void close() {
    finished.countDown();
  }

  private void onShutdown() {
    stop.cancel();
    try {
      finished.await(CLEAN_UP_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
