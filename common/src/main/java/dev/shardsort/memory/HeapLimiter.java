package dev.shardsort.memory;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Keeps garbage from making the process larger than its budget. The heap's own limit is set before
 * {@code -S} is read, so the collector would let dropped buffers pile up far beyond it.
 *
 * <p>It does that only where the launcher says that the JVM is shardsort's own. In another program
 * it only keeps a heap that is too large for its container from filling that.
 */
final class HeapLimiter {
  private static final boolean OWNS_HEAP = Boolean.getBoolean("shardsort.ownsHeap");

  /** The young generation, and the objects of the JVM and Akka. */
  private static final long ALLOWANCE_BYTES = 80L << 20;

  /** Less growth than this since the last collection is not worth another. */
  private static final long MIN_GROWTH_BYTES = 40L << 20;

  /** What the last collection left. */
  private static final AtomicLong LIVE_BYTES = new AtomicLong();

  private final long limitBytes;

  HeapLimiter(long budgetBytes) {
    long usableBytes = ContainerMemory.usableHeapBytes();
    long otherwise = usableBytes < Runtime.getRuntime().maxMemory() ? usableBytes : Long.MAX_VALUE;
    this.limitBytes = OWNS_HEAP ? budgetBytes + ALLOWANCE_BYTES : otherwise;
  }

  /** Collects the garbage, if so many more bytes would take the heap beyond its limit. */
  void collectBefore(long bytes) {
    if (limitBytes != Long.MAX_VALUE
        && usedBytes() + bytes > Math.max(limitBytes, LIVE_BYTES.get() + MIN_GROWTH_BYTES)) {
      System.gc();
      LIVE_BYTES.set(usedBytes());
    }
  }

  private static long usedBytes() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.totalMemory() - runtime.freeMemory();
  }
}
