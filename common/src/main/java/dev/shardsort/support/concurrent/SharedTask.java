package dev.shardsort.support.concurrent;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Work that is offered to an executor, and that whoever needs its result does if nobody has begun
 * it. So the executor need never get round to it.
 *
 * @param <R> the type of its result
 */
public final class SharedTask<R> {
  private final ReentrantLock running = new ReentrantLock();
  private volatile @Nullable Supplier<R> work;
  private @Nullable R result;
  private @Nullable Throwable failure;

  public SharedTask(Supplier<R> work) {
    this.work = work;
  }

  public void offerTo(Executor executor) {
    try {
      executor.execute(this::tryRun);
    } catch (RejectedExecutionException full) {
      // Whoever joins it will do it.
    }
  }

  public boolean isDone() {
    return work == null;
  }

  /** Does the work, unless another thread is at it. Returns whether it is done. */
  public boolean tryRun() {
    if (running.tryLock()) {
      runAndUnlock();
    }
    return isDone();
  }

  /** Returns its result, or throws just what it threw. */
  public R join() {
    running.lock();
    runAndUnlock();
    if (failure != null) {
      ParallelLoop.<RuntimeException>rethrow(failure);
    }
    return requireNonNull(result);
  }

  /** Returns when it does not run, and never will. */
  public void abandon() {
    running.lock();
    try {
      work = null;
      result = null;
    } finally {
      running.unlock();
    }
  }

  private void runAndUnlock() {
    try {
      Supplier<R> waiting = work;
      if (waiting != null) {
        result = waiting.get();
      }
    } catch (Throwable e) {
      failure = e;
    } finally {
      work = null;
      running.unlock();
    }
  }
}
