package dev.shardsort.output;

import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Something to undo in S3, at the latest when a signal ends the process. A commit that has begun is
 * finished first. Both run on threads of their own, where no interrupt can stop a request.
 */
final class ExitCleanup {
  /**
   * After this long, a server that does not answer the undoing no longer keeps the process alive.
   */
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private static final Executor THREADS = task -> DaemonThreads.start("commit", task);
  private static final Set<ExitCleanup> PENDING = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(ExitCleanup::runAll, "shardsort-uploads"));
  }

  private final Runnable undo;
  private volatile CompletableFuture<?> commit = CompletableFuture.completedFuture(null);
  private @Nullable CompletableFuture<?> undoing;

  private ExitCleanup(Runnable undo) {
    this.undo = undo;
  }

  /** {@code undo} runs once, also after a commit. */
  static ExitCleanup of(Runnable undo) {
    ExitCleanup cleanup = new ExitCleanup(undo);
    PENDING.add(cleanup);
    return cleanup;
  }

  /** Undoes it now, unless that has been done. */
  void run() {
    start().join();
    PENDING.remove(this);
  }

  /** Runs a commit to its end, unless the undoing has begun. */
  void commit(Runnable work) {
    CompletableFuture<Void> running;
    synchronized (this) {
      checkNotRun();
      running = CompletableFuture.runAsync(work, THREADS);
      commit = running.exceptionally(reportedBelow -> null);
    }
    try {
      running.join();
    } catch (CompletionException e) {
      throw SortException.from(e);
    }
  }

  synchronized void checkNotRun() {
    if (undoing != null) {
      throw new SortException(SortException.Kind.CANCELLED, "the sort was cancelled");
    }
  }

  private synchronized CompletableFuture<?> start() {
    if (undoing == null) {
      undoing = commit.thenRunAsync(undo, THREADS);
    }
    return undoing;
  }

  private static void runAll() {
    List<ExitCleanup> pending = List.copyOf(PENDING);
    CompletableFuture<?>[] all =
        pending.stream().map(ExitCleanup::start).toArray(CompletableFuture<?>[]::new);
    pending.forEach(each -> each.commit.join());
    new Cancellation().await(CompletableFuture.allOf(all), TIMEOUT);
  }
}
