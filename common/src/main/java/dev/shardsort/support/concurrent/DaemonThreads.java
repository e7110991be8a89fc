package dev.shardsort.support.concurrent;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Threads for sorting and I/O, apart from the dispatchers that actors and heartbeats need. */
public final class DaemonThreads {
  private DaemonThreads() {}

  /** A bounded pool whose threads never keep the JVM alive. */
  public static ExecutorService fixed(String name, int threads) {
    return Executors.newFixedThreadPool(threads, daemons(name));
  }

  /** Makes numbered threads that never keep the JVM alive. */
  public static ThreadFactory daemons(String name) {
    AtomicInteger count = new AtomicInteger();
    return work -> {
      Thread thread = new Thread(work, "shardsort-" + name + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      return thread;
    };
  }

  /** Runs some work on a new thread that never keeps the JVM alive. */
  public static void start(String name, Runnable work) {
    daemons(name).newThread(work).start();
  }
}
