package dev.shardsort.cli.terminal;

import dev.shardsort.support.concurrent.Cancellation;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns SIGINT, SIGTERM and SIGHUP into a cancellation for commands that have something to tell
 * other processes, and holds the JVM's exit until they have. The JVM then exits with 128 plus the
 * signal. A local sort needs none of this: its files go with the process.
 */
public final class SignalHandler implements AutoCloseable {
  /** The exit waits only this long, since a command that is blocked on a pipe never ends. */
  private static final long CLEAN_UP_MILLIS = 2500;

  private final CountDownLatch finished = new CountDownLatch(1);
  private final Cancellation stop = new Cancellation();
  private volatile boolean held;

  /** A handler for this process's signals. */
  static SignalHandler install() {
    SignalHandler watch = new SignalHandler();
    Runtime.getRuntime().addShutdownHook(new Thread(watch::onShutdown, "shardsort-signal"));
    return watch;
  }

  /** Returns the cancellation that a signal sets, and makes the exit wait for the command. */
  public Cancellation hold() {
    held = true;
    return stop;
  }

  public boolean isSignalled() {
    return stop.isCancelled();
  }

  @Override
  public void close() {
    finished.countDown();
  }

  private void onShutdown() {
    stop.cancel();
    try {
      finished.await(held ? CLEAN_UP_MILLIS : 0, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
