package dev.shardsort.output;

import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Something to undo in S3, at the latest when a signal ends the process. */
final class ExitCleanup {
  /** A server that does not answer must not keep the process alive. */
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private static final Set<ExitCleanup> PENDING = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(ExitCleanup::runAll, "shardsort-uploads"));
  }

  private final Runnable undo;
  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private volatile boolean done;

  private ExitCleanup(Runnable undo) {
    this.undo = undo;
  }

  static ExitCleanup of(Runnable undo) {
    ExitCleanup cleanup = new ExitCleanup(undo);
    PENDING.add(cleanup);
    return cleanup;
  }

  /** Undoes it now, unless that is done or no longer wanted. */
  void run() {
    lock.writeLock().lock();
    try {
      if (!done) {
        done = true;
        undo.run();
      }
      PENDING.remove(this);
    } finally {
      lock.writeLock().unlock();
    }
  }

  /** Runs a step of the commit, which the undoing neither overlaps nor precedes. */
  void unlessRun(PartialFile.Step step) throws IOException {
    lock.readLock().lock();
    try {
      if (done) {
        throw new SortException(SortException.Kind.CANCELLED, "the process is ending");
      }
      step.run();
    } finally {
      lock.readLock().unlock();
    }
  }

  /** The same for a step after which there is nothing to undo. */
  void settle(PartialFile.Step step) throws IOException {
    unlessRun(
        () -> {
          step.run();
          done = true;
        });
  }

  private static void runAll() {
    CompletableFuture<?>[] all =
        PENDING.stream()
            .map(
                each ->
                    CompletableFuture.runAsync(
                        each::run, task -> DaemonThreads.start("cleanup", task)))
            .toArray(CompletableFuture<?>[]::new);
    new Cancellation().await(CompletableFuture.allOf(all), TIMEOUT);
  }
}
