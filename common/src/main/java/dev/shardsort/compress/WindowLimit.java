package dev.shardsort.compress;

import java.io.IOException;
import java.util.function.LongConsumer;

/**
 * The memory that a decompressor may take for its window.
 *
 * @param budgetBytes the budget of the process, of which a window may take half
 * @param onUse is told the size of a window that is too large to overlook in the budget
 * @param onClaim is told the size of every window
 */
public record WindowLimit(long budgetBytes, LongConsumer onUse, LongConsumer onClaim) {
  /** What the formats' own tools allow unasked. It is always granted. */
  private static final long USUAL_BYTES = 128L << 20;

  /** Smaller windows fit in what a process may take beyond its budget. */
  private static final long OVERLOOKED_BYTES = 16L << 20;

  public WindowLimit(long budgetBytes, LongConsumer onUse) {
    this(budgetBytes, onUse, bytes -> {});
  }

  public WindowLimit alsoTelling(LongConsumer listener) {
    return new WindowLimit(budgetBytes, onUse, onClaim.andThen(listener));
  }

  long maxBytes() {
    return Math.max(USUAL_BYTES, budgetBytes / 2);
  }

  void claim(long windowBytes) throws IOException {
    if (windowBytes > maxBytes()) {
      throw tooSmallFor(windowBytes);
    }
    onClaim.accept(windowBytes);
    if (windowBytes > OVERLOOKED_BYTES) {
      onUse.accept(windowBytes);
    }
  }

  static IOException tooSmallFor(long windowBytes) {
    long mebibytes = ((windowBytes - 1) >> 20) + 1;
    return new IOException(
        "it was compressed with a window of "
            + mebibytes
            + " MiB, which needs -S "
            + 2 * mebibytes
            + "M and as much memory");
  }
}
