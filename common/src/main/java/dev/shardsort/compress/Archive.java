package dev.shardsort.compress;

import dev.shardsort.support.bytes.ByteSource;
import java.util.Optional;

/** Compressed bytes that can be read at any position. */
public record Archive(String name, Compression format, ByteSource packed) {
  /** Has archives decompressed by other processes. */
  @FunctionalInterface
  public interface Unpacker {
    /** Leaves every archive to this process. */
    Unpacker NONE = archive -> Optional.empty();

    /** The content, which is made when it is first wanted; empty if the others cannot reach it. */
    Optional<ByteSource> unpack(Archive archive);
  }
}
