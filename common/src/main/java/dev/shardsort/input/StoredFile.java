package dev.shardsort.input;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.ByteSource;
import java.util.Optional;

/** A file or an object as it was at one moment, read in place. */
public interface StoredFile extends ByteSource {
  /** What messages call it. */
  String name();

  /** What other processes can call it, if its name can be sent. */
  Optional<SharedFile> share();

  /** Whether it has been appended to. An object never is. */
  default boolean hasGrown() {
    return false;
  }

  /** Looks at it again. */
  boolean isUnchanged();

  /** The error for when it is not. */
  SortException changed();
}
