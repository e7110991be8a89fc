package dev.shardsort.support.concurrent;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The time by which timeouts and the pauses between tries are counted. Outside tests it is real
 * time. A test can make it run faster, or move it forward. Any thread may use it.
 */
public final class TimeoutClock {
  /** The clock of this process. Tests that start a process set its speed with the property. */
  public static final TimeoutClock PROCESS =
      new TimeoutClock(Math.max(1, Integer.getInteger("shardsort.test.clockSpeed", 1)));

  /** A wait notices within this time that the clock was moved. */
  private static final long POLL_NANOS = 50_000_000;

  private final int speed;
  private final AtomicLong advancedNanos = new AtomicLong();

  /** A clock on which {@code speed} seconds pass in each real one. */
  public TimeoutClock(int speed) {
    this.speed = speed;
  }

  /** As with {@link System#nanoTime}, only the difference between two readings has a meaning. */
  public long nanos() {
    return System.nanoTime() * speed + advancedNanos.get();
  }

  public Duration since(long nanos) {
    return Duration.ofNanos(nanos() - nanos);
  }

  /** Moves the clock forward, as if this process had been paused for so long. */
  public void advance(Duration time) {
    advancedNanos.addAndGet(time.toNanos());
  }

  /**
   * How long this time really takes, for timers that cannot read the clock, such as Akka's and a
   * socket's. They follow its speed, but not {@link #advance}.
   */
  public Duration toRealTime(Duration time) {
    return time.dividedBy(speed);
  }

  /** Waits for a result for a limited time, and returns whether it is there. */
  public boolean await(Future<?> future, Duration timeout, Cancellation cancellation) {
    long end = nanos() + timeout.toNanos();
    for (long left = timeout.toNanos(); left > 0; left = end - nanos()) {
      if (cancellation.await(future, Duration.ofNanos(Math.min(left / speed, POLL_NANOS)))) {
        return true;
      }
    }
    return false;
  }

  public void sleep(Duration time, Cancellation cancellation) {
    await(new CompletableFuture<>(), time, cancellation);
  }
}
