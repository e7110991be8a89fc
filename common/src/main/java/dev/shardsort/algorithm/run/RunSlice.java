package dev.shardsort.algorithm.run;

import dev.shardsort.storage.Tape;

/**
 * A range of whole entries on a tape, in order.
 *
 * @param readOnce whether its pages may be freed as they are passed
 */
public record RunSlice(Tape tape, long from, long to, boolean readOnce) {
  public RunSlice(Tape tape, long from, long to) {
    this(tape, from, to, false);
  }

  /** All of a tape that nothing else will read. */
  public static RunSlice consuming(Tape tape) {
    return new RunSlice(tape, 0, tape.length(), true);
  }

  /** All of a tape. */
  public static RunSlice of(Tape tape) {
    return new RunSlice(tape, 0, tape.length());
  }
}
