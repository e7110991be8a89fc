package dev.shardsort.algorithm.run;

import dev.shardsort.storage.Tape;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A range of whole entries on a tape, in order.
 *
 * @param skippedCopies how many copies of its first entry belong to the slice before it
 * @param droppedCopies how many of its last belong to the slice after it
 * @param readOnce whether its pages may be freed as they are passed
 * @param more for a run that is written while it is read: adds entries to the tape, from its next
 *     page on, or returns false
 */
public record RunSlice(
    Tape tape,
    long from,
    long to,
    int skippedCopies,
    int droppedCopies,
    boolean readOnce,
    @Nullable BooleanSupplier more) {
  public RunSlice(Tape tape, long from, long to, int skippedCopies, int droppedCopies) {
    this(tape, from, to, skippedCopies, droppedCopies, false, null);
  }

  /** All of a tape, which is freed as it is read. */
  public static RunSlice once(Tape tape, @Nullable BooleanSupplier more) {
    return new RunSlice(tape, 0, more == null ? tape.length() : 0, 0, 0, true, more);
  }
}
