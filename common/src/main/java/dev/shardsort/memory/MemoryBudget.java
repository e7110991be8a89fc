package dev.shardsort.memory;

/**
 * How one process divides its memory. Tests make small ones to force spills and merge passes.
 *
 * @param threads how many tasks may run at once
 * @param workBytes what each task may hold: a batch and its index, or a merge's windows
 * @param reserveBytes kept for one record larger than a batch, and later for the output's buffers
 * @param pageBytes what sorted shards, downloads and open inputs may fill before the shards spill
 */
public record MemoryBudget(int threads, long workBytes, long reserveBytes, long pageBytes) {
  /** Below this a task would merge in many passes to save very little. */
  private static final long MIN_WORK_BYTES = 8L << 20;

  /** Above this a batch no longer fits any cache and a merge is wide enough. */
  private static final long MAX_WORK_BYTES = 96L << 20;

  private static final long MIN_RESERVE_BYTES = 16L << 20;

  /** A record and its key each fit an array. */
  private static final long MAX_RESERVE_BYTES = 1L << 30;

  /** Enough for a dozen requests of a shard's size, and more where many threads wait for them. */
  private static final long TRANSFER_BYTES = 128L << 20;

  private static final long TRANSFER_BYTES_PER_THREAD = 24L << 20;

  /** What the JVM, Akka and the sample need from the heap beside the budget. */
  private static final long HEAP_OVERHEAD_BYTES = 96L << 20;

  /** As much of {@code wantedBytes} as this process's heap and its container can give. */
  public static long available(long wantedBytes) {
    long heapBytes = ContainerMemory.usableHeapBytes();
    return Math.max(0, Math.min(wantedBytes, heapBytes / 8 * 7 - HEAP_OVERHEAD_BYTES));
  }

  /** Divides memory among up to {@code cores} tasks. A tiny total is raised to a working floor. */
  public static MemoryBudget of(long total, int cores) {
    long forWork = Math.max(total / 8 * 5, 2 * MIN_WORK_BYTES);
    int threads = (int) Math.min(cores, forWork / MIN_WORK_BYTES);
    long work = Math.min(MAX_WORK_BYTES, forWork / threads);
    long reserve = Math.max(MIN_RESERVE_BYTES, Math.min(MAX_RESERVE_BYTES, total / 4));
    return new MemoryBudget(
        threads, work, reserve, Math.max(total / 8, total - reserve - threads * work));
  }

  /** The most that downloads from S3 may hold, and the most that uploads may. */
  public long transferBytes() {
    return Math.min(
        reserveBytes / 2, Math.max(TRANSFER_BYTES, threads * TRANSFER_BYTES_PER_THREAD));
  }

  /**
   * This budget with fewer or smaller tasks, so that all take {@code bytes}. One small task is
   * always left.
   */
  public MemoryBudget withWork(long bytes) {
    long leastBytes = Math.min(workBytes, MIN_WORK_BYTES);
    int fewer = (int) Math.max(1, Math.min(threads, bytes / leastBytes));
    return new MemoryBudget(fewer, Math.max(leastBytes, bytes / fewer), reserveBytes, pageBytes);
  }

  /** Whether an error advises a larger budget. */
  public static boolean isAdvisedIn(String message) {
    return message.contains("raise -S") || message.contains("needs -S");
  }

  /** Such an error as a client should read it, whose own {@code -S} is not at fault. */
  public static String onNode(String node, String message) {
    return message
        .replace("raise -S", "raise the -S of " + node)
        .replace("needs -S", "needs, on " + node + ", -S");
  }

  /** Everything that the budget allows. */
  public long totalBytes() {
    return threads * workBytes + reserveBytes + pageBytes;
  }
}
