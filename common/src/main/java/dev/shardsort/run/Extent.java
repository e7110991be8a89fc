package dev.shardsort.run;

import dev.shardsort.storage.Tape;

/** A range of whole entries on a tape, in order. */
public record Extent(Tape tape, long from, long to) {
  /** All of a tape. */
  public static Extent of(Tape tape) {
    return new Extent(tape, 0, tape.length());
  }
}
