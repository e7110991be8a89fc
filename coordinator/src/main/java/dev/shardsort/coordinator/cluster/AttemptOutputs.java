package dev.shardsort.coordinator.cluster;

import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What workers have sent the coordinator during one job. Each attempt's is kept apart, so nothing
 * that an abandoned attempt sends can reach the result.
 */
final class AttemptOutputs implements AutoCloseable {
  private final PageStore store;
  private final Cancellation cancellation;
  private final Map<Long, Received> attempts = new ConcurrentHashMap<>();

  /** Bytes that follow each other without a gap. */
  private record Stretch(Tape tape, ByteWriter writer) {}

  AttemptOutputs(PageStore store, Cancellation cancellation) {
    this.store = store;
    this.cancellation = cancellation;
  }

  /** Bytes that have come before are left out. */
  void keep(long attempt, long position, byte[] bytes, int offset, int length) {
    of(attempt).keep(position, bytes, offset, length);
  }

  /** Hands over an attempt's bytes, by their position. The caller frees the tapes. */
  NavigableMap<Long, Tape> take(long attempt) {
    return of(attempt).take();
  }

  /** Frees what abandoned attempts have sent. */
  @Override
  public void close() {
    attempts.values().forEach(Received::drop);
  }

  private Received of(long attempt) {
    return attempts.computeIfAbsent(attempt, same -> new Received());
  }

  private final class Received {
    private final NavigableMap<Long, Stretch> byStart = new TreeMap<>();
    private boolean taken;

    synchronized void keep(long position, byte[] bytes, int offset, int length) {
      if (taken) {
        return;
      }
      Map.Entry<Long, Stretch> before = byStart.floorEntry(position);
      long known =
          before == null ? -1 : before.getKey() + before.getValue().writer.position() - position;
      if (before == null || known < 0) {
        Tape tape = new Tape(store);
        ByteWriter writer = tape.writer(cancellation);
        byStart.put(position, new Stretch(tape, writer));
        writer.write(bytes, offset, length);
      } else if (known < length) {
        before.getValue().writer.write(bytes, offset + (int) known, length - (int) known);
      }
    }

    synchronized NavigableMap<Long, Tape> take() {
      NavigableMap<Long, Tape> tapes = new TreeMap<>();
      byStart.forEach(
          (start, stretch) -> {
            stretch.writer.finish();
            tapes.put(start, stretch.tape);
          });
      byStart.clear();
      taken = true;
      return tapes;
    }

    synchronized void drop() {
      byStart.values().forEach(stretch -> stretch.tape.close());
      byStart.clear();
      taken = true;
    }
  }
}
