package dev.shardsort.storage;

/**
 * Keeps garbage from making the process larger than its budget. The heap's own limit is set before
 * {@code -S} is read, so the collector would let dropped buffers pile up far beyond it.
 *
 * <p>It acts only where the launcher says that the JVM is shardsort's own.
 */
final class HeapLimiter {
  private static final boolean OWNS_HEAP = Boolean.getBoolean("shardsort.ownsHeap");

  /** The young generation, and the objects of the JVM and Akka. */
  private static final long ALLOWANCE_BYTES = 80L << 20;

  /** Less growth than this since the last collection is not worth another. */
  private static final long MIN_GROWTH_BYTES = 40L << 20;

  private final long limitBytes;
  private volatile long liveBytes;

  HeapLimiter(long budgetBytes) {
    this.limitBytes = budgetBytes + ALLOWANCE_BYTES;
  }

  void makeRoom(long bytes) {
    if (OWNS_HEAP && usedBytes() + bytes > Math.max(limitBytes, liveBytes + MIN_GROWTH_BYTES)) {
      System.gc();
      liveBytes = usedBytes();
    }
  }

  private static long usedBytes() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.totalMemory() - runtime.freeMemory();
  }
}
