package dev.shardsort.output;

import dev.shardsort.resources.JobResources;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.Optional;

/** A file that can be written at any position, by many at once. Nothing shows before the commit. */
public abstract class PositionalFile implements OutputFile {
  private long position;

  /** Takes the output from a position on. Any number of such sinks may be written at once. */
  public abstract ByteSink sinkAt(long start);

  /** Where {@link #sink} writes next. */
  public final long position() {
    return position;
  }

  /** Moves {@link #sink} past bytes that were written at their positions. */
  public final void moveTo(long end) {
    position = end;
  }

  /** The full name of what a commit makes or replaces. */
  public abstract String target();

  /** Where other processes may write before the commit. */
  public abstract SharedTarget sharedTarget();

  /** Puts what has been written out of reach of any process that may still be writing. */
  public abstract void fenceOtherWriters();

  @Override
  public final ByteSink sink() {
    return (bytes, offset, length) -> {
      sinkAt(position).write(bytes, offset, length);
      position += length;
    };
  }

  @Override
  public final Optional<PositionalFile> positional() {
    return Optional.of(this);
  }

  @Override
  public final boolean isAtomic() {
    return true;
  }

  /** The file or the upload, as a worker finds it. */
  public interface SharedTarget {
    /**
     * Takes bytes from a position on. Those that the worker cannot store itself go to the owner.
     */
    ByteSink sinkAt(long start, OwnerLink owner, JobResources resources, Cancellation cancellation);
  }
}
