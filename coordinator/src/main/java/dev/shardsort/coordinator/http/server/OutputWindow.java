package dev.shardsort.coordinator.http.server;

import dev.shardsort.coordinator.state.JobStorage;
import dev.shardsort.coordinator.state.Spool;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.concurrent.Cancellation;

/**
 * An output that is kept whole only while it is small. A larger one passes through: its writer
 * waits for the client, and what the client has taken is freed.
 */
final class OutputWindow implements Spool {
  private final Spool head;
  private final Spool tail;
  private final long windowBytes;

  /** Waits end when the spool is closed. */
  private final Cancellation closed = new Cancellation();

  private long written;
  private long taken;

  /** Where the tail starts, once there is one. */
  private volatile long headBytes = Long.MAX_VALUE;

  /**
   * The first {@code windowBytes} go to {@code head}. If that is complete, an earlier process has
   * written it.
   */
  OutputWindow(Spool head, long windowBytes, PageStore store) {
    this.head = head;
    this.tail = JobStorage.TEMPORARY.spool("", 0, store);
    this.windowBytes = windowBytes;
    if (head.length() > windowBytes) {
      headBytes = head.length();
      taken = headBytes;
    }
  }

  /** Says that the client has all before a position. */
  synchronized void take(long position) {
    if (position > taken && position <= length()) {
      taken = position;
      tail.discard(0, Math.max(0, taken - headBytes));
      notifyAll();
    }
  }

  /** Whether the bytes from this position on are all still to be had. */
  synchronized boolean has(long position) {
    return position >= taken || headBytes == Long.MAX_VALUE;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    spoolFor(length).write(bytes, offset, length);
  }

  @Override
  public void adopt(Tape tape) {
    spoolFor(tape.length()).adopt(tape);
  }

  /**
   * What passes through would not outlive a restart, so its job is done only when all has been
   * taken.
   */
  @Override
  public void finish() {
    if (headBytes == Long.MAX_VALUE) {
      head.finish();
    } else {
      tail.finish();
      closed.awaitOn(this, () -> taken == written);
    }
  }

  @Override
  public long length() {
    long start = headBytes;
    return start == Long.MAX_VALUE ? head.length() : start + tail.length();
  }

  /** It holds the lock, so that no page is freed and used again while it is read. */
  @Override
  public synchronized void read(long position, byte[] target, int offset, int length) {
    if (!has(position)) {
      throw gone();
    }
    int inHead = (int) Math.max(0, Math.min(length, headBytes - position));
    if (inHead > 0) {
      head.read(position, target, offset, inHead);
    }
    if (inHead < length) {
      tail.read(position + inHead - headBytes, target, offset + inHead, length - inHead);
    }
  }

  @Override
  public void close() {
    closed.cancel();
    head.close();
    tail.close();
  }

  static ApiException gone() {
    return new ApiException(
        410, "the job's own client has taken that output; only with --detach is a large one kept");
  }

  private Spool spoolFor(long bytes) {
    closed.awaitOn(this, () -> written - taken <= windowBytes);
    if (headBytes == Long.MAX_VALUE && written + bytes > windowBytes) {
      head.finish();
      headBytes = written;
    }
    written += bytes;
    return headBytes == Long.MAX_VALUE ? head : tail;
  }
}
