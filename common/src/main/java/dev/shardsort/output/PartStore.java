package dev.shardsort.output;

import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.parts.Manifest;
import java.util.List;
import java.util.Optional;

/** Where the parts of an output are kept. None counts before the commit. */
public interface PartStore extends AutoCloseable {
  /** The full name of a folder, and where other processes may write its parts before the commit. */
  record Shared(String target, Staging staging) {}

  /** The folder, if other processes can write parts there. */
  default Optional<Shared> sharedFolder() {
    return Optional.empty();
  }

  /** Takes the bytes of a new part. */
  ByteSink create(String name);

  /** Makes the parts of these names the output, under those in the manifest. */
  void commit(List<String> names, Manifest manifest);

  @Override
  void close();
}
