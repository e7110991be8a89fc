package dev.shardsort.support.concurrent;

import dev.shardsort.SortException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Something to undo, at the latest when a signal ends the process. A commit that has begun is
 * finished first. Both run on threads of their own, where no interrupt can stop them.
 */
public final class Cleanup implements AutoCloseable {
  /** After this long, a disk or a server that hangs no longer keeps the process alive. */
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private static final Executor THREADS = task -> DaemonThreads.start("cleanup", task);
  private static final Set<Cleanup> PENDING = new HashSet<>();
  private static boolean exiting;

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(Cleanup::undoAll, "shardsort-exit"));
  }

  private final Runnable undo;
  private volatile CompletableFuture<?> commit = CompletableFuture.completedFuture(null);
  private @Nullable CompletableFuture<?> undoing;

  private Cleanup(Runnable undo) {
    this.undo = undo;
  }

  /**
   * {@code undo} runs once, also after a commit. If the process is ending, it runs now and this
   * throws.
   */
  public static Cleanup of(Runnable undo) {
    Cleanup cleanup = new Cleanup(undo);
    synchronized (PENDING) {
      if (!exiting) {
        PENDING.add(cleanup);
        return cleanup;
      }
    }
    cleanup.close();
    throw cancelled();
  }

  /** Runs some work to its end even if a signal comes, unless the undoing has begun. */
  public void commit(Runnable work) {
    CompletableFuture<Void> running;
    synchronized (this) {
      checkNotUndone();
      running = CompletableFuture.runAsync(work, THREADS);
      commit = running.exceptionally(reportedBelow -> null);
    }
    try {
      running.join();
    } catch (CompletionException e) {
      throw SortException.from(e);
    }
  }

  public synchronized void checkNotUndone() {
    if (undoing != null) {
      throw cancelled();
    }
  }

  /** Undoes it now, unless that has been done. */
  @Override
  public void close() {
    startUndoing().join();
    synchronized (PENDING) {
      PENDING.remove(this);
    }
  }

  private synchronized CompletableFuture<?> startUndoing() {
    if (undoing == null) {
      undoing = commit.thenRunAsync(undo, THREADS);
    }
    return undoing;
  }

  private static SortException cancelled() {
    return new SortException(SortException.Kind.CANCELLED, "the sort was cancelled");
  }

  private static void undoAll() {
    List<Cleanup> pending;
    synchronized (PENDING) {
      exiting = true;
      pending = List.copyOf(PENDING);
    }
    CompletableFuture<?>[] all =
        pending.stream().map(Cleanup::startUndoing).toArray(CompletableFuture<?>[]::new);
    pending.forEach(each -> each.commit.join());
    new Cancellation().await(CompletableFuture.allOf(all), TIMEOUT);
  }
}
