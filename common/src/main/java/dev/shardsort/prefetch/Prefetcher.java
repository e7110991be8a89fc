package dev.shardsort.prefetch;

import dev.shardsort.memory.MemoryPool;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;

/** The memory in which one job fetches blocks ahead of its readers, shared among them. */
public final class Prefetcher {
  /** Fetches nothing ahead. */
  public static final Prefetcher NONE =
      new Prefetcher(MemoryPool.PROCESS, 0, Runnable::run, new Cancellation());

  /** A smaller request costs about as much. */
  static final int MIN_BLOCK_BYTES = 1 << 16;

  /** One connection moves this much in two or three times a request's latency. */
  private static final int MAX_BLOCK_BYTES = 8 << 20;

  /** The memory holds at least this many blocks, so that enough requests are under way. */
  private static final int BLOCKS = 15;

  private static final int MAX_REQUESTS = 64;

  private final MemoryPool.Reservation memory;
  private final Executor threads;
  private final Cancellation cancellation;
  private final long totalBytes;
  private final int blockBytes;
  private final Semaphore requests = new Semaphore(MAX_REQUESTS);
  private final Deque<byte[]> spareBuffers = new ArrayDeque<>();
  private long usedBytes;
  private int readers;

  /** A range that is being fetched into a buffer. */
  record Download(long start, int length, byte[] buffer, CompletableFuture<Void> arrival) {
    long end() {
      return start + length;
    }
  }

  /**
   * It reserves memory as it needs it, up to {@code totalBytes}, and keeps that for later
   * downloads.
   */
  public Prefetcher(MemoryPool pool, long totalBytes, Executor threads, Cancellation cancellation) {
    this.memory = pool.reserve("downloads", MemoryPool.Region.GENERAL);
    this.threads = threads;
    this.cancellation = cancellation;
    this.totalBytes = totalBytes;
    this.blockBytes =
        (int) Math.max(MIN_BLOCK_BYTES, Math.min(MAX_BLOCK_BYTES, totalBytes / BLOCKS));
  }

  /** Reads ahead in a source, for one reader that mostly reads on from where it stopped. */
  public PrefetchedRange open(ByteSource source) {
    return open(source, 0, source.length());
  }

  /**
   * Like {@link #open(ByteSource)}, but it fetches only within a range. Positions stay those of the
   * source.
   */
  public PrefetchedRange open(ByteSource source, long from, long to) {
    return new PrefetchedRange(this, source, from, to);
  }

  /** Half the memory stays for those who are reading now. */
  synchronized boolean hasRoomForLaterReader() {
    return usedBytes < totalBytes / 2;
  }

  synchronized void countReaders(int change) {
    readers += change;
  }

  /** How far ahead one reader may fetch. */
  synchronized long shareBytes() {
    return totalBytes / Math.max(1, readers);
  }

  /** Starts fetching up to {@code wanted} bytes, if there is room. */
  synchronized Optional<Download> fetch(ByteSource source, long start, long wanted) {
    int length =
        (int) Math.min(wanted, Math.max(MIN_BLOCK_BYTES, Math.min(blockBytes, shareBytes() / 2)));
    int bufferBytes = length > blockBytes / 2 ? blockBytes : length;
    if (usedBytes + bufferBytes > totalBytes
        || !hasMemoryFor(bufferBytes)
        || !requests.tryAcquire()) {
      return Optional.empty();
    }
    usedBytes += bufferBytes;
    byte[] spare = bufferBytes == blockBytes ? spareBuffers.poll() : null;
    byte[] buffer = spare != null ? spare : new byte[bufferBytes];
    Runnable request =
        () -> {
          try {
            source.read(start, buffer, 0, length);
          } finally {
            requests.release();
          }
        };
    return Optional.of(
        new Download(start, length, buffer, CompletableFuture.runAsync(request, threads)));
  }

  /** Takes a block's buffer back, as soon as its request has ended. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nobody wants the block, or its failure.
  void release(Download block) {
    block.arrival.whenComplete((arrived, failure) -> takeBack(block.buffer));
  }

  void await(Download download) {
    cancellation.await(download.arrival);
  }

  private synchronized void takeBack(byte[] buffer) {
    usedBytes -= buffer.length;
    if (buffer.length == blockBytes) {
      spareBuffers.add(buffer);
    }
  }

  /** Spare buffers are dropped if the pool has no room for them beside a new one. */
  private boolean hasMemoryFor(int bufferBytes) {
    while (bufferBytes < blockBytes || spareBuffers.isEmpty()) {
      long missing =
          usedBytes + (long) spareBuffers.size() * blockBytes + bufferBytes - memory.bytes();
      if (missing <= 0 || (memory.bytes() + missing <= totalBytes && memory.tryGrow(missing))) {
        break;
      }
      if (spareBuffers.poll() == null) {
        return false;
      }
    }
    return true;
  }
}
