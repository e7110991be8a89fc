package dev.shardsort.output;

import dev.shardsort.support.bytes.ByteSink;

/**
 * An output that can be written at any position, by many at once. Nothing shows before the commit.
 */
public interface PositionalOutput extends Output {
  /** Takes the output from a position on. Any number of such sinks may be written at once. */
  ByteSink sinkAt(long start);

  /** Where {@link #sink} writes next. */
  long position();

  /** Moves {@link #sink} past bytes that were written at their positions. */
  void moveTo(long end);

  /** The full name of what a commit makes or replaces. */
  String target();

  /** Where other processes may write parts of the output before the commit. */
  Staging staging();

  /** Puts what has been written out of reach of any process that may still be writing. */
  void fenceOtherWriters();

  @Override
  default ByteSink sink() {
    return (bytes, offset, length) -> {
      sinkAt(position()).write(bytes, offset, length);
      moveTo(position() + length);
    };
  }

  @Override
  default void begin(byte[] preamble) {
    sink().write(preamble);
  }

  @Override
  default boolean isAtomic() {
    return true;
  }
}
