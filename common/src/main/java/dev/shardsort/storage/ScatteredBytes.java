package dev.shardsort.storage;

import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Bytes that arrive at any positions. Each stretch without a gap lies on a tape of its own. Any
 * thread may use it.
 */
public final class ScatteredBytes implements AutoCloseable {
  private final PageStore store;
  private final Cancellation cancellation;
  private final NavigableMap<Long, Stretch> byStart = new TreeMap<>();
  private long heldBytes;
  private boolean ended;

  private record Stretch(Tape tape, ByteWriter writer) {}

  public ScatteredBytes(PageStore store, Cancellation cancellation) {
    this.store = store;
    this.cancellation = cancellation;
  }

  /**
   * Keeps those of the bytes that have not come before, and returns how many it then holds. Once it
   * has been finished or closed, it keeps no more.
   */
  public synchronized long write(long position, byte[] bytes, int offset, int length) {
    if (ended) {
      return heldBytes;
    }
    Map.Entry<Long, Stretch> before = byStart.floorEntry(position);
    if (before == null || before.getKey() + before.getValue().writer.position() < position) {
      Tape tape = new Tape(store);
      before = Map.entry(position, new Stretch(tape, tape.writer(cancellation)));
      byStart.put(position, before.getValue());
    }
    ByteWriter writer = before.getValue().writer;
    int known = (int) Math.min(length, before.getKey() + writer.position() - position);
    writer.write(bytes, offset + known, length - known);
    heldBytes += length - known;
    return heldBytes;
  }

  /** The stretches by their position. They can be read until this is closed. */
  public synchronized NavigableMap<Long, Tape> finish() {
    ended = true;
    NavigableMap<Long, Tape> tapes = new TreeMap<>();
    byStart.forEach(
        (start, stretch) -> {
          stretch.writer.finish();
          tapes.put(start, stretch.tape);
        });
    return tapes;
  }

  /** Finishes, and hands the tapes over to the caller, who frees them. */
  public synchronized NavigableMap<Long, Tape> take() {
    NavigableMap<Long, Tape> tapes = finish();
    byStart.clear();
    return tapes;
  }

  @Override
  public synchronized void close() {
    ended = true;
    byStart.values().forEach(stretch -> stretch.tape.close());
    byStart.clear();
  }
}
