package dev.shardsort.algorithm.run;

import dev.shardsort.storage.Tape;

/**
 * Entries in order on a tape, with index entries at a fixed stride from which any entry is a short
 * walk.
 *
 * @param end the place after the last entry, which tells the run's size
 */
public record SortedRun(Tape tape, RunPosition end, long[] index) implements AutoCloseable {
  /** An index entry is a {@link RunPosition}, as so many longs. */
  static final int INDEX_WORDS = 3;

  int indexSize() {
    return index.length / INDEX_WORDS;
  }

  RunPosition indexEntry(int number) {
    return new RunPosition(
        index[INDEX_WORDS * number],
        index[INDEX_WORDS * number + 1],
        index[INDEX_WORDS * number + 2]);
  }

  RunPosition indexEntryAtOrBefore(long record) {
    int low = 0;
    for (int high = indexSize() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (index[INDEX_WORDS * middle] <= record) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return indexEntry(low);
  }

  @Override
  public void close() {
    tape.close();
  }
}
