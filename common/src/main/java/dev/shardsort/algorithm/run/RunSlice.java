package dev.shardsort.algorithm.run;

import dev.shardsort.storage.Tape;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A range of whole entries on a tape, in order.
 *
 * @param readOnce whether its pages may be freed as they are passed
 * @param more for a run that is written while it is read: adds entries to the tape, from its next
 *     page on, or returns false
 */
public record RunSlice(
    Tape tape, long from, long to, boolean readOnce, @Nullable BooleanSupplier more) {
  public RunSlice(Tape tape, long from, long to) {
    this(tape, from, to, false, null);
  }
}
