package dev.shardsort.compress;

import dev.shardsort.support.bytes.ByteSource;
import java.util.Optional;

/** Compressed bytes that can be read at any position. */
public record Archive(String name, Compression format, ByteSource packed) {
  /** Lets other processes decompress archives. */
  @FunctionalInterface
  public interface Unpacker {
    /** Leaves every archive to this process. */
    Unpacker NONE = archive -> Optional.empty();

    /** The content, decompressed on first use; empty if no other process can reach it. */
    Optional<ByteSource> unpack(Archive archive);
  }
}
