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

  /** -1 if none waits. */
  int lastWaiting() {
    return waiting.length() - 1;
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

  boolean isFinished() {
    return unfinished.isEmpty();
  }
}
