package dev.shardsort.coordinator.http.server;

import static java.util.Objects.requireNonNull;

import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * The threads of the HTTP server, which takes one from a request's first byte. A request that
 * stalls is ended by interrupting its thread, which closes its connection.
 */
final class RequestThreads implements Executor, AutoCloseable {
  private static final int MAX_REQUESTS = 512;

  /** For the headers, and for all of a request that shows no token. */
  private static final int STRANGER_SECONDS = 10;

  /** Twice the longest wait that a request may ask for. */
  private static final int CLIENT_SECONDS = 120;

  /** For the answer to a transfer whose job has ended. */
  private static final int LAST_SECONDS = 5;

  private final ExecutorService pool = Executors.newCachedThreadPool(DaemonThreads.daemons("http"));
  private static final ThreadLocal<Request> OWN = new ThreadLocal<>();
  private final Set<Request> oldestFirst = new LinkedHashSet<>();

  private static final class Request {
    private @Nullable Thread thread;
    private boolean stranger = true;
    private int secondsLeft = STRANGER_SECONDS;
    private @Nullable Cancellation job;
  }

  /** When all threads are taken, the oldest request that has shown no token makes room. */
  @Override
  public synchronized void execute(Runnable exchange) {
    if (oldestFirst.size() >= MAX_REQUESTS) {
      end(
          oldestFirst.stream()
              .filter(request -> request.stranger)
              .findFirst()
              .orElseThrow(RejectedExecutionException::new));
    }
    Request request = new Request();
    oldestFirst.add(request);
    pool.execute(() -> run(request, exchange));
  }

  /** Says that this thread's request has shown a token. */
  synchronized void admit() {
    Request request = requireNonNull(OWN.get());
    request.stranger = false;
    request.secondsLeft = CLIENT_SECONDS;
  }

  /** Lets this thread's request, a transfer, last as long as its job has its files. */
  synchronized void allowUntil(Cancellation job) {
    Request request = requireNonNull(OWN.get());
    request.job = job;
    request.secondsLeft = LAST_SECONDS;
  }

  /** To be called each second. */
  synchronized void sweep() {
    for (Request request : List.copyOf(oldestFirst)) {
      if ((request.job == null || request.job.isCancelled()) && request.secondsLeft-- == 0) {
        end(request);
      }
    }
  }

  @Override
  public void close() {
    pool.shutdown();
  }

  private void run(Request request, Runnable exchange) {
    synchronized (this) {
      request.thread = Thread.currentThread();
      if (!oldestFirst.contains(request)) {
        request.thread.interrupt();
      }
    }
    OWN.set(request);
    try {
      exchange.run();
    } finally {
      OWN.remove();
      synchronized (this) {
        oldestFirst.remove(request);
      }
    }
  }

  private void end(Request request) {
    oldestFirst.remove(request);
    if (request.thread != null) {
      request.thread.interrupt();
    }
  }
}
