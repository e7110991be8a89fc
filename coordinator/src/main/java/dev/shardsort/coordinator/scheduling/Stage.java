package dev.shardsort.coordinator.scheduling;

import java.util.BitSet;
import java.util.stream.IntStream;

/** The shards or buckets that a step has yet to finish, and those of them that nobody has. */
final class Stage {
  private final BitSet unfinished = new BitSet();
  private final BitSet waiting = new BitSet();

  private final BitSet opened = new BitSet();
  private final BitSet reopened = new BitSet();

  void open(int item) {
    reopened.set(item, opened.get(item));
    opened.set(item);
    unfinished.set(item);
    waiting.set(item);
  }

  /** In rising order. */
  IntStream waiting() {
    return waiting.stream();
  }

  /** The first from this item on that waits, or -1. */
  int nextWaiting(int from) {
    return waiting.nextSetBit(from);
  }

  /** Returns the item. */
  int take(int item) {
    waiting.clear(item);
    return item;
  }

  void finish(int item) {
    waiting.clear(item);
    unfinished.clear(item);
  }

  /** Whether an earlier attempt at it was lost. */
  boolean isRedone(int item) {
    return reopened.get(item);
  }

  /** -1 if all are finished. */
  int firstUnfinished() {
    return unfinished.nextSetBit(0);
  }

  boolean isFinished() {
    return unfinished.isEmpty();
  }
}
