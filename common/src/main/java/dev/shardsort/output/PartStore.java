package dev.shardsort.output;

import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.parts.Manifest;
import java.util.List;

/** Where the parts of an output are kept. None counts before the commit. */
public interface PartStore extends AutoCloseable {
  /** Takes the bytes of a new part. */
  ByteSink create(String name);

  /** Makes the parts of these names the output, under those in the manifest. */
  void commit(List<String> names, Manifest manifest);

  @Override
  void close();
}
