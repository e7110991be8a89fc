package dev.shardsort.output;

import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.Optional;

/** A file that can be written at any position, by many at once. Nothing shows before the commit. */
public interface PositionalFile extends OutputFile {
  /** Takes the output from a position on. Any number of such sinks may be written at once. */
  ByteSink sinkAt(long start);

  /** Where {@link #sink} writes next. */
  long position();

  /** Moves {@link #sink} past bytes that were written at their positions. */
  void moveTo(long end);

  /** The full name of what a commit makes or replaces. */
  String target();

  /** Where other processes may write before the commit. */
  SharedTarget sharedTarget();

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
  default Optional<PositionalFile> positional() {
    return Optional.of(this);
  }

  @Override
  default boolean isAtomic() {
    return true;
  }

  /** The file or the upload, as a worker finds it. */
  interface SharedTarget {
    /**
     * Takes bytes from a position on. Those that the worker cannot store itself go to the owner.
     */
    ByteSink sinkAt(long start, OwnerLink owner, JobResources resources, Cancellation cancellation);
  }
}
