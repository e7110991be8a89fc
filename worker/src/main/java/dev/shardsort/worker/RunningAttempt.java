package dev.shardsort.worker;

import dev.shardsort.support.concurrent.Cancellation;
import java.lang.management.ManagementFactory;

/** An attempt that is under way, and whether it still makes progress. */
final class RunningAttempt {
  private final Cancellation cancellation;
  private volatile long threadId = -1;
  private long cpuNanos;
  private int stillSeconds;

  RunningAttempt(Cancellation cancellation) {
    this.cancellation = cancellation;
  }

  Cancellation cancellation() {
    return cancellation;
  }

  /** To be called by the thread that does the work. */
  void begin() {
    threadId = Thread.currentThread().getId();
  }

  /**
   * To be called each second; returns for how many it has stood still. A task that computes, reads
   * slowly or waits its turn takes some CPU time, and one that waits for helpers has them check its
   * cancellation.
   */
  int observe() {
    long before = cpuNanos;
    cpuNanos = threadId < 0 ? 0 : ManagementFactory.getThreadMXBean().getThreadCpuTime(threadId);
    boolean alive = cancellation.takeSignOfLife() || cpuNanos != before || cpuNanos < 0;
    stillSeconds = alive ? 0 : stillSeconds + 1;
    return stillSeconds;
  }
}
