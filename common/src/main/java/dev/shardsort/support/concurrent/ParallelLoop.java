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

  /** A task that wants to know its thread: 0 is the caller's, and the helpers count from 1. */
  @FunctionalInterface
  public interface Task {
    void run(int number, int thread);
  }

  /** A loop that starts threads of its own, each time it runs. */
  public static ParallelLoop onNewThreads(int threads) {
    return new ParallelLoop(work -> DaemonThreads.start("worker", work), threads);
  }

  /** This loop on at most {@code most} threads. */
  public ParallelLoop limitedTo(int most) {
    return new ParallelLoop(executor, Math.min(threads, most));
  }

  /** Returns, or throws the failure of the earliest task, only when no task is running any more. */
  public void forEach(int tasks, IntConsumer task) {
    forEach(tasks, (number, thread) -> task.accept(number));
  }

  /** Runs all tasks, starting them in the order of their numbers, and tells each its thread. */
  public void forEach(int tasks, Task task) {
    Execution execution = new Execution(tasks, task);
    try {
      for (int helper = 1; helper < Math.min(threads, tasks); helper++) {
        int thread = helper;
        executor.execute(() -> execution.help(thread));
      }
    } catch (RejectedExecutionException full) {
      // The caller does their part.
    }
    execution.work(0);
    execution.finish();
  }

  /** The caller gets what the task threw, checked or not, as it would without threads. */
  @SuppressWarnings("unchecked")
  static <E extends Throwable> void rethrow(Throwable thrown) throws E {
    throw (E) thrown;
  }

  private static final class Execution {
    private final int tasks;
    private final Task task;
    private final AtomicInteger next = new AtomicInteger();
    private final Thread caller = Thread.currentThread();

    /** Helpers share it while they work, and the caller takes all of it to wait for them. */
    private final Semaphore working = new Semaphore(Integer.MAX_VALUE);

    private volatile @Nullable Throwable failure;

    private long failureRank = Long.MAX_VALUE;

    Execution(int tasks, Task task) {
      this.tasks = tasks;
      this.task = task;
    }

    void help(int thread) {
      if (working.tryAcquire()) {
        work(thread);
        working.release();
      }
    }

    void work(int thread) {
      int number = 0;
      try {
        while (failure == null && (number = next.getAndIncrement()) < tasks) {
          if (caller.isInterrupted()) {
            throw SortException.from(new InterruptedException());
          }
          task.run(number, thread);
        }
      } catch (Throwable e) {
        // Other JVM languages throw checked exceptions without declaring them.
        fail(number, e);
      }
    }

    /** A task may have been cancelled because a later one failed, which is then the cause. */
    private synchronized void fail(int number, Throwable thrown) {
      boolean cancelled =
          thrown instanceof SortException e && e.kind() == SortException.Kind.CANCELLED;
      long rank = (cancelled ? (long) tasks : 0) + number;
      if (rank < failureRank) {
        failureRank = rank;
        failure = thrown;
      }
    }

    void finish() {
      working.acquireUninterruptibly(Integer.MAX_VALUE);
      Throwable thrown = failure;
      if (thrown != null) {
        ParallelLoop.<RuntimeException>rethrow(thrown);
      }
    }
  }
}
