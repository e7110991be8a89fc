package dev.shardsort.coordinator.http.server;

import dev.shardsort.coordinator.cluster.KeepingOutput;
import dev.shardsort.output.PartStore;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.parts.Manifest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A served job's output, kept for its client, which may fetch the start while the rest is being
 * merged. Parts are kept one after another, and their manifest tells where each ends.
 */
final class KeptOutput implements KeepingOutput, PartStore {
  private final PageStore store;

  private final List<Tape> tapes = new ArrayList<>();
  private final List<String> partNames = new ArrayList<>();
  private byte[] preamble = new byte[0];
  private @Nullable ByteWriter last;
  private @Nullable Manifest manifest;

  KeptOutput(PageStore store) {
    this.store = store;
  }

  synchronized ByteSource soFar() {
    return new JoinedBytes(tapes);
  }

  /** That of a committed output in parts. */
  synchronized Optional<Manifest> manifest() {
    return Optional.ofNullable(manifest);
  }

  /** It is kept only with the first record, since until then the job may start again. */
  @Override
  public synchronized void begin(byte[] bytes) {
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
  public synchronized void adopt(Tape tape) {
    flush();
    tapes.add(tape);
  }

  @Override
  public synchronized ByteSink create(String name) {
    partNames.add(name);
    return sink();
  }

  @Override
  public synchronized void commit() {
    flush();
  }

  @Override
  public synchronized void commit(List<String> names, Manifest parts) {
    if (!names.equals(partNames)) {
      throw new IllegalStateException("the parts were not written in order");
    }
    flush();
    manifest = parts;
  }

  @Override
  public void close() {
    // The tapes last as long as their store.
  }

  private synchronized void write(byte[] bytes, int offset, int length) {
    if (last == null) {
      Tape tape = new Tape(store);
      tapes.add(tape);
      last = tape.writer(new Cancellation());
      last.write(preamble);
      preamble = new byte[0];
    }
    last.write(bytes, offset, length);
  }

  private void flush() {
    if (preamble.length > 0) {
      write(preamble, 0, 0);
    }
    if (last != null) {
      last.finish();
      last = null;
    }
  }
}
