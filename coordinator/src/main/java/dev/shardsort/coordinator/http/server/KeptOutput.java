package dev.shardsort.coordinator.http.server;

import dev.shardsort.coordinator.state.Spool;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.output.Destination;
import dev.shardsort.output.OutputFile;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A served job's output, kept for its client, which may fetch the start while the rest is being
 * merged. Parts are kept one after another, and their manifest tells where each ends.
 */
final class KeptOutput implements OutputFile {
  private final PageStore store;
  private final Spool spool;
  private volatile @Nullable Manifest manifest;

  KeptOutput(PageStore store, Spool spool) {
    this.store = store;
    this.spool = spool;
  }

  Destination destination() {
    return new Destination.OfFile("the result", this, parts -> manifest = parts);
  }

  /** It grows until the commit. */
  ByteSource bytes() {
    return spool;
  }

  /** What has been committed. */
  JobRecord.Kept kept() {
    return new JobRecord.Kept(spool.length(), manifest);
  }

  @Override
  public ByteSink sink() {
    return spool::write;
  }

  @Override
  public Optional<PageStore> store() {
    return Optional.of(store);
  }

  @Override
  public boolean adopt(Tape tape) {
    spool.adopt(tape);
    return true;
  }

  @Override
  public void commit() {
    spool.finish();
  }

  @Override
  public void close() {
    // The spool lasts until the job lets go of its files.
  }
}
