package dev.shardsort.support.concurrent;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ForwardingSink;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * Tells running work to stop. Work asks between buffers; threads are not interrupted, since that
 * would close file channels that other work shares.
 */
public final class Cancellation {
  private static final long POLL_NANOS = 50_000_000;

  private final BooleanSupplier fromOutside;
  private volatile boolean cancelled;
  private final AtomicBoolean checked = new AtomicBoolean();

  public Cancellation() {
    this(() -> false);
  }

  /** One that is also set while a condition holds. Any thread may test that. */
  public Cancellation(BooleanSupplier fromOutside) {
    this.fromOutside = fromOutside;
  }

  /** A cancellation for part of the work: it follows this one, and can also be set alone. */
  public Cancellation child() {
    return new Cancellation(this::isCancelled);
  }

  public void cancel() {
    cancelled = true;
  }

  public boolean isCancelled() {
    return cancelled || fromOutside.getAsBoolean();
  }

  /** Throws if the work should stop. */
  public void check() {
    checked.lazySet(true);
    if (isCancelled() || Thread.currentThread().isInterrupted()) {
      throw new SortException(SortException.Kind.CANCELLED, "the sort was cancelled");
    }
  }

  /**
   * Whether any thread has checked since this was last asked, which shows that the work goes on.
   */
  public boolean takeSignOfLife() {
    return checked.getAndSet(false);
  }

  /** A sink that checks before every write. */
  public ByteSink guard(ByteSink sink) {
    return new ForwardingSink(sink) {
      @Override
      public void write(byte[] bytes, int offset, int length) {
        check();
        sink.write(bytes, offset, length);
      }

      @Override
      public void finish() {
        check();
        sink.finish();
      }
    };
  }

  /** Waits for a result, unless the work is told to stop first. */
  public <T> T await(CompletableFuture<T> future) {
    await(future, Duration.ofNanos(Long.MAX_VALUE));
    return future.join();
  }

  /** Waits for a future for a limited time, and returns whether it is done. */
  public boolean await(Future<?> future, Duration timeout) {
    long start = System.nanoTime();
    for (long left = timeout.toNanos();
        left > 0;
        left = timeout.toNanos() - (System.nanoTime() - start)) {
      check();
      try {
        future.get(Math.min(left, POLL_NANOS), TimeUnit.NANOSECONDS);
        return true;
      } catch (TimeoutException notYet) {
        // Look at the flag again.
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } catch (ExecutionException e) {
        throw SortException.from(e);
      }
    }
    return false;
  }

  /** Waits for a permit, unless the work is told to stop first. */
  public void acquire(Semaphore permits) {
    try {
      do {
        check();
      } while (!permits.tryAcquire(POLL_NANOS, TimeUnit.NANOSECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw SortException.from(e);
    }
  }

  /** Waits on a monitor until a condition holds, unless the work is told to stop first. */
  public void awaitOn(Object monitor, BooleanSupplier condition) {
    synchronized (monitor) {
      try {
        while (!condition.getAsBoolean()) {
          check();
          TimeUnit.NANOSECONDS.timedWait(monitor, POLL_NANOS);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw SortException.from(e);
      }
    }
  }

  /** Waits for some time, unless the work is told to stop first. */
  public void sleep(Duration time) {
    await(new CompletableFuture<>(), time);
  }
}
