package dev.shardsort.run;

import dev.shardsort.storage.Tape;

/**
 * Entries in order on a tape, with marks at a fixed stride from which any entry is a short walk.
 */
public final class Run implements AutoCloseable {
  private final Tape tape;
  private final Position end;
  private final long stride;
  private final long[] marks;

  /** Mark i is the offset and the record bytes before entry {@code i * stride}, side by side. */
  Run(Tape tape, Position end, long stride, long[] marks) {
    this.tape = tape;
    this.end = end;
    this.stride = stride;
    this.marks = marks;
  }

  public Tape tape() {
    return tape;
  }

  /** The place after the last entry, which tells the run's size. */
  public Position end() {
    return end;
  }

  int markCount() {
    return marks.length / 2;
  }

  Position mark(int index) {
    return new Position(index * stride, marks[2 * index], marks[2 * index + 1]);
  }

  Position markAtOrBefore(long record) {
    return mark((int) (record / stride));
  }

  @Override
  public void close() {
    tape.close();
  }
}
