package dev.shardsort.coordinator.http.server;

import dev.shardsort.coordinator.cluster.KeepingOutput;
import dev.shardsort.coordinator.state.Spool;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.output.PartStore;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A served job's output, kept for its client, which may fetch the start while the rest is being
 * merged. Parts are kept one after another, and their manifest tells where each ends.
 */
final class KeptOutput implements KeepingOutput, PartStore {
  private final PageStore store;

  private final Spool spool;
  private final List<String> partNames = new ArrayList<>();
  private byte[] preamble = new byte[0];
  private volatile @Nullable Manifest manifest;

  KeptOutput(PageStore store, Spool spool) {
    this.store = store;
    this.spool = spool;
  }

  /** It grows until the commit. */
  ByteSource bytes() {
    return spool;
  }

  /** What has been committed. */
  JobRecord.Kept kept() {
    return new JobRecord.Kept(spool.length(), manifest);
  }

  /** It is kept only with the first record, since until then the job may start again. */
  @Override
  public void begin(byte[] bytes) {
    preamble = bytes;
  }

  @Override
  public ByteSink sink() {
    return this::write;
  }

  @Override
  public PageStore store() {
    return store;
  }

  @Override
  public void adopt(Tape tape) {
    writePreamble();
    spool.adopt(tape);
  }

  @Override
  public ByteSink create(String name) {
    partNames.add(name);
    return sink();
  }

  @Override
  public void commit() {
    writePreamble();
    spool.finish();
  }

  @Override
  public void commit(List<String> names, Manifest parts) {
    if (!names.equals(partNames)) {
      throw new IllegalStateException("the parts were not written in order");
    }
    commit();
    manifest = parts;
  }

  @Override
  public void close() {
    // The spool lasts until the job lets go of its files.
  }

  private void write(byte[] bytes, int offset, int length) {
    writePreamble();
    spool.write(bytes, offset, length);
  }

  private void writePreamble() {
    if (preamble.length > 0) {
      spool.write(preamble, 0, preamble.length);
      preamble = new byte[0];
    }
  }
}
