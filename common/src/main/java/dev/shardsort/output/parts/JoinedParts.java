package dev.shardsort.output.parts;

import dev.shardsort.manifest.Manifest;
import dev.shardsort.output.Destination;
import dev.shardsort.support.bytes.ByteSink;
import java.util.ArrayList;
import java.util.List;

/** Keeps parts one after another in one file. They must be written in their order. */
public final class JoinedParts implements PartStore {
  private final Destination.OfFile destination;
  private final List<String> written = new ArrayList<>();

  public JoinedParts(Destination.OfFile destination) {
    this.destination = destination;
  }

  @Override
  public ByteSink create(String name) {
    written.add(name);
    return destination.content().sink();
  }

  @Override
  public boolean isAtomic() {
    return destination.content().isAtomic();
  }

  @Override
  public void commit(List<String> names, Manifest manifest) {
    if (!names.equals(written)) {
      throw new IllegalStateException("the parts were not written in order");
    }
    destination.content().commit();
    destination.onManifest().accept(manifest);
  }

  @Override
  public void close() {
    destination.content().close();
  }
}
