package dev.shardsort.support.concurrent;

import dev.shardsort.SortException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on the calling thread and on up to {@code threads - 1} of an executor's. The
 * caller does whatever the others do not, so a busy executor only makes it slower.
 */
public record ParallelLoop(Executor executor, int threads) {
  /** The calling thread alone. */
  public static final ParallelLoop SEQUENTIAL = new ParallelLoop(Runnable::run, 1);

  /** Returns, or throws the first failure, only when no task is running any more. */
  public void forEach(int tasks, IntConsumer task) {
    Execution execution = new Execution(tasks, task);
    try {
      for (int helper = 1; helper < Math.min(threads, tasks); helper++) {
        executor.execute(execution::help);
      }
    } catch (RejectedExecutionException full) {
      // The caller does their part.
    }
    execution.work();
    execution.finish();
  }

  private static final class Execution {
    private final int tasks;
    private final IntConsumer task;
    private final AtomicInteger next = new AtomicInteger();
    private final Thread caller = Thread.currentThread();

    /** Helpers share it while they work, and the caller takes all of it to wait for them. */
    private final Semaphore working = new Semaphore(Integer.MAX_VALUE);

    private volatile @Nullable Throwable failure;

    Execution(int tasks, IntConsumer task) {
      this.tasks = tasks;
      this.task = task;
    }

    void help() {
      if (working.tryAcquire()) {
        work();
        working.release();
      }
    }

    void work() {
      try {
        for (int number; failure == null && (number = next.getAndIncrement()) < tasks; ) {
          if (caller.isInterrupted()) {
            throw SortException.from(new InterruptedException());
          }
          task.accept(number);
        }
      } catch (Throwable e) {
        // Other JVM languages throw checked exceptions without declaring them.
        failure = e;
      }
    }

    void finish() {
      working.acquireUninterruptibly(Integer.MAX_VALUE);
      Throwable thrown = failure;
      if (thrown != null) {
        Execution.<RuntimeException>rethrow(thrown);
      }
    }

    /** The caller gets what the task threw, checked or not, as it would without threads. */
    @SuppressWarnings("unchecked")
    private static <E extends Throwable> void rethrow(Throwable thrown) throws E {
      throw (E) thrown;
    }
  }
}
