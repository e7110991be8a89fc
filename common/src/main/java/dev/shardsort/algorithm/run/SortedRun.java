package dev.shardsort.algorithm.run;

import dev.shardsort.storage.Tape;

/**
 * Entries in order on a tape, with index entries at a fixed stride from which any entry is a short
 * walk.
 */
public final class SortedRun implements AutoCloseable {
  private final Tape tape;
  private final RunPosition end;
  private final long stride;
  private final long[] index;

  /**
   * Index entry i is the offset and the record bytes before entry {@code i * stride}, side by side.
   */
  SortedRun(Tape tape, RunPosition end, long stride, long[] index) {
    this.tape = tape;
    this.end = end;
    this.stride = stride;
    this.index = index;
  }

  public Tape tape() {
    return tape;
  }

  /** The place after the last entry, which tells the run's size. */
  public RunPosition end() {
    return end;
  }

  int indexSize() {
    return index.length / 2;
  }

  RunPosition indexEntry(int number) {
    return new RunPosition(number * stride, index[2 * number], index[2 * number + 1]);
  }

  RunPosition indexEntryAtOrBefore(long record) {
    return indexEntry((int) (record / stride));
  }

  @Override
  public void close() {
    tape.close();
  }
}
