package dev.shardsort.compress;

import dev.shardsort.memory.HeapLimiter;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * The memory of one open archive. Whenever it grows, the {@link WindowLimit} is told the new total.
 * A refusal is thrown unchecked, so that it is not taken for damage.
 */
final class DecoderMemory {
  private final WindowLimit limit;
  private final HeapLimiter heap;
  private long totalBytes;

  DecoderMemory(WindowLimit limit, long bufferBytes) {
    this.limit = limit;
    this.heap = new HeapLimiter(limit.budgetBytes());
    this.totalBytes = bufferBytes;
  }

  long maxWindowBytes() {
    return limit.maxBytes();
  }

  static UncheckedIOException windowTooLarge(long windowBytes) {
    return new UncheckedIOException(WindowLimit.tooSmallFor(windowBytes));
  }

  /** Notes that a decoder which holds so much needs so much, and returns what it then holds. */
  long grow(long heldBytes, long neededBytes) {
    if (neededBytes <= heldBytes) {
      return heldBytes;
    }
    totalBytes += neededBytes - heldBytes;
    try {
      // The largest window is allowed together with the buffers around it.
      limit.claim(Math.min(totalBytes, limit.maxBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return neededBytes;
  }

  /** The same array if it is large enough, and else an empty one to take its place. */
  byte[] atLeast(byte[] array, int bytes) {
    if (array.length >= bytes) {
      return array;
    }
    makeRoom(grow(array.length, bytes));
    return new byte[bytes];
  }

  /** Comes before a large allocation, since those of earlier members and files may be garbage. */
  void makeRoom(long bytes) {
    heap.makeRoom(bytes);
  }
}
