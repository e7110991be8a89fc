package dev.shardsort.coordinator.state;

import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.bytes.JoinedBytes;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A spool in temporary space, which ends with the process. */
final class TapeSpool implements Spool {
  private final PageStore store;
  private final List<Tape> tapes = new ArrayList<>();
  private final JoinedBytes joined = new JoinedBytes(List.of());
  private @Nullable ByteWriter last;

  TapeSpool(PageStore store) {
    this.store = store;
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) {
    ByteWriter writer = last;
    if (writer == null) {
      Tape tape = new Tape(store);
      adopt(tape);
      writer = tape.writer(new Cancellation());
      last = writer;
    }
    writer.write(bytes, offset, length);
  }

  @Override
  public synchronized void adopt(Tape tape) {
    finish();
    tapes.add(tape);
    joined.add(tape);
  }

  @Override
  public synchronized void finish() {
    if (last != null) {
      last.finish();
      last = null;
    }
  }

  @Override
  public long length() {
    return joined.length();
  }

  @Override
  public void read(long position, byte[] target, int offset, int length) {
    joined.read(position, target, offset, length);
  }

  @Override
  public synchronized void discard(long from, long to) {
    long start = 0;
    for (int i = 0; i < tapes.size() && start < to; i++) {
      Tape tape = tapes.get(i);
      tape.discard(Math.max(0, from - start), Math.min(tape.length(), to - start));
      start += tape.length();
    }
  }

  @Override
  public synchronized void close() {
    tapes.forEach(Tape::close);
  }
}
