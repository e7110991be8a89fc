package dev.shardsort.output;

import dev.shardsort.compress.Compression;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One sequence of bytes that is being written: a stream, a file or an object. Closing it without a
 * commit leaves an existing one as it was.
 */
public interface OutputFile extends AutoCloseable {
  /** A file that other processes can add to, and how they must compress what they add. */
  record Shared(PositionalFile file, @Nullable Compression compression) {}

  /** Refuses a size that it cannot hold. */
  default void checkRoom(long bytes) {}

  /**
   * Sets what stands before all else, and the most that will be stored. It comes before any write,
   * if at all.
   */
  default void begin(byte[] preamble, long mostBytes) {
    if (preamble.length > 0) {
      sink().write(preamble);
    }
  }

  /** Takes the next bytes. */
  ByteSink sink();

  /** The store whose tapes {@link #adopt} takes, if it takes any. */
  default Optional<PageStore> store() {
    return Optional.empty();
  }

  /** Takes over a finished tape as the next bytes, or returns false. */
  default boolean adopt(Tape tape) {
    return false;
  }

  /** Itself, if bytes can be written at any position. */
  default Optional<PositionalFile> positional() {
    return Optional.empty();
  }

  /** The file, if other processes can add to it. All that was written so far is then in it. */
  default Optional<Shared> share() {
    return Optional.empty();
  }

  /** Whether nothing shows before the commit. */
  default boolean isAtomic() {
    return false;
  }

  /** Says that all has been written. */
  void commit();

  @Override
  void close();
}
