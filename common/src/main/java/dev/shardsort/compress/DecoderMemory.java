package dev.shardsort.compress;

import dev.shardsort.memory.MemoryPool;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.LongConsumer;

/**
 * The memory of one open archive, as a reservation that lasts until the archive is closed. A
 * refusal is thrown unchecked, so that it is not taken for damage.
 */
public final class DecoderMemory implements AutoCloseable {
  /** What the formats' own tools allow unasked. A window of this size is always granted. */
  private static final long USUAL_WINDOW_BYTES = 128L << 20;

  private final MemoryPool pool;
  private final MemoryPool.Reservation reservation;
  private final LongConsumer beforeGrowth;

  public DecoderMemory(MemoryPool pool) {
    this(pool, bytes -> {});
  }

  /** {@code beforeGrowth} is told each new total, and may wait. */
  public DecoderMemory(MemoryPool pool, LongConsumer beforeGrowth) {
    this.pool = pool;
    this.reservation = pool.reserve("decompressing", MemoryPool.Region.GENERAL);
    this.beforeGrowth = beforeGrowth;
  }

  long maxWindowBytes() {
    return Math.max(USUAL_WINDOW_BYTES, pool.totalBytes() / 2);
  }

  static UncheckedIOException windowTooLarge(long windowBytes) {
    long mebibytes = ((windowBytes - 1) >> 20) + 1;
    return new UncheckedIOException(
        new IOException(
            "it was compressed with a window of "
                + mebibytes
                + " MiB, which needs -S "
                + 2 * mebibytes
                + "M and as much memory"));
  }

  /**
   * Grows a decoder's share from {@code heldBytes} to at least {@code neededBytes}, and returns the
   * share.
   */
  long grow(long heldBytes, long neededBytes) {
    if (neededBytes <= heldBytes) {
      return heldBytes;
    }
    beforeGrowth.accept(reservation.bytes() + neededBytes - heldBytes);
    reservation.grow(neededBytes - heldBytes);
    return neededBytes;
  }

  /** Gives back all but this much. */
  void shrinkTo(long bytes) {
    reservation.grow(bytes - reservation.bytes());
  }

  /** Returns {@code array} if it is large enough, and else a larger, empty one. */
  byte[] atLeast(byte[] array, int bytes) {
    if (array.length >= bytes) {
      return array;
    }
    collectBefore(grow(array.length, bytes));
    return new byte[bytes];
  }

  /** Comes before a large allocation, since those of earlier members and files may be garbage. */
  void collectBefore(long bytes) {
    pool.collectBefore(bytes);
  }

  @Override
  public void close() {
    reservation.close();
  }
}
