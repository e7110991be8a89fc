package dev.shardsort.prefetch;

import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteSourceStream;
import dev.shardsort.support.bytes.Extent;
import java.io.FilterInputStream;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * A source whose distant bytes are fetched ahead of its reader. The longer the reader goes on in
 * order, the further ahead it fetches. A single read elsewhere is passed on, and disturbs nothing.
 */
public final class PrefetchedRange implements ByteSource, AutoCloseable {
  private final Prefetcher prefetcher;
  private final ByteSource source;
  private final long to;
  private final Deque<Prefetcher.Download> blocks = new ArrayDeque<>();

  /** The reader has gone in order from {@code runStart} to {@code runEnd}. */
  private long runStart;

  private long runEnd;
  private long requestedEnd;
  private long expectedEnd;
  private long strayEnd = -1;
  private boolean counted;

  PrefetchedRange(Prefetcher prefetcher, ByteSource source, long from, long to) {
    this.prefetcher = prefetcher;
    this.source = source;
    this.to = to;
    restartAt(from);
  }

  /**
   * Starts fetching now. Nothing beyond these first bytes is fetched until the reader has passed
   * them.
   */
  public synchronized PrefetchedRange expect(long bytes) {
    expectedEnd = runStart + Math.min(bytes, to - runStart);
    requestUpTo(expectedEnd, runStart);
    return this;
  }

  /** How much has been read in order. */
  public synchronized long readBytes() {
    return runEnd - runStart;
  }

  /** The source from its start. Closing the stream closes this. */
  public InputStream stream() {
    return new FilterInputStream(new ByteSourceStream(this)) {
      @Override
      public void close() {
        PrefetchedRange.this.close();
      }
    };
  }

  @Override
  public long length() {
    return source.length();
  }

  @Override
  public synchronized void read(long position, byte[] target, int offset, int length) {
    long end = position + length;
    if (position > requestedEnd || end <= runEnd || end > to) {
      if (position != strayEnd || end > to) {
        strayEnd = end;
        source.read(position, target, offset, length);
        return;
      }
      restartAt(position);
    }
    long wantedEnd = end <= expectedEnd ? expectedEnd : end + 2 * (runEnd - runStart);
    for (long next = position; next < end; ) {
      while (!blocks.isEmpty() && blocks.getFirst().end() <= next) {
        prefetcher.release(blocks.removeFirst());
      }
      requestUpTo(wantedEnd, next);
      next += copy(next, target, offset + (int) (next - position), (int) (end - next));
      requestedEnd = Math.max(requestedEnd, next);
    }
    runEnd = end;
    if (end == to) {
      close();
    }
  }

  @Override
  public void discard(long from, long until) {
    source.discard(from, until);
  }

  /** Gives back its memory, as reading its last byte does. It can still be read. */
  @Override
  public synchronized void close() {
    blocks.forEach(prefetcher::release);
    blocks.clear();
    requestedEnd = runEnd;
    prefetcher.countReaders(counted ? -1 : 0);
    counted = false;
  }

  private void restartAt(long position) {
    runStart = position;
    runEnd = position;
    expectedEnd = position;
    close();
  }

  /** Reads from the first block, or from the source up to that, and returns how much. */
  private int copy(long position, byte[] target, int offset, int most) {
    Prefetcher.Download first = blocks.peekFirst();
    if (first == null || first.start() > position) {
      int length = first == null ? most : (int) Math.min(most, first.start() - position);
      source.read(position, target, offset, length);
      return length;
    }
    prefetcher.await(first);
    int length = (int) Math.min(most, first.end() - position);
    System.arraycopy(first.buffer(), (int) (position - first.start()), target, offset, length);
    return length;
  }

  /** No block spans two places, so that many small objects are fetched at once. */
  private void requestUpTo(long wantedEnd, long reader) {
    while (requestedEnd < Math.min(wantedEnd, to)
        && requestedEnd - reader < prefetcher.shareBytes()) {
      Extent extent = source.extentAt(requestedEnd);
      long rest = Math.min(extent.end(), to) - requestedEnd;
      if (!extent.place().isDistant()) {
        requestedEnd += rest;
        continue;
      }
      prefetcher.countReaders(counted ? 0 : 1);
      counted = true;
      long wanted = wantedEnd == expectedEnd ? wantedEnd - requestedEnd : wantedEnd - reader;
      Optional<Prefetcher.Download> block =
          prefetcher.fetch(
              source, requestedEnd, Math.min(rest, Math.max(Prefetcher.MIN_BLOCK_BYTES, wanted)));
      if (block.isEmpty()) {
        return;
      }
      blocks.add(block.get());
      requestedEnd = block.get().end();
    }
  }
}
