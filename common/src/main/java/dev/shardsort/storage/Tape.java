package dev.shardsort.storage;

import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.Arrays;
import java.util.Objects;

/**
 * A sequence of bytes in a {@link PageStore}: written once by one thread, and read by any. Sorted
 * shards, spooled pipes and received blocks are all tapes, so none of them knows whether it
 * spilled.
 */
public final class Tape implements ByteSource, AutoCloseable {
  private static final int PAGE_BYTES = PageStore.PAGE_BYTES;
  private static final long FREED = -1;

  private final PageStore store;
  private volatile long[] pages = new long[4];
  private int pageCount;
  private volatile long length;
  private volatile boolean spilled;

  public Tape(PageStore store) {
    this.store = store;
  }

  /** A tape of the first bytes of an array, which must fit a page. */
  public static Tape ofPage(PageStore store, byte[] bytes, int length) {
    Tape tape = new Tape(store);
    tape.appendPage(bytes, 0, length);
    return tape;
  }

  /**
   * The one writer of this tape. Its bytes can be read page by page, and all once it is flushed.
   * What it writes after a flush starts at {@link #nextPageStart}.
   */
  public ByteWriter writer(Cancellation cancellation) {
    return new ByteWriter(cancellation.guard(this::appendPage), PAGE_BYTES);
  }

  /** The position after the last page, even if that page is not full. */
  public synchronized long nextPageStart() {
    return (long) pageCount * PAGE_BYTES;
  }

  /** Whether any page is on disk, where reading less than a page saves nothing. */
  public boolean isSpilled() {
    return spilled;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void read(long position, byte[] target, int offset, int count) {
    Objects.checkFromIndexSize(position, count, length);
    int page = (int) (position / PAGE_BYTES);
    int pageOffset = (int) (position % PAGE_BYTES);
    for (int done = 0; done < count; page++, pageOffset = 0) {
      int part = Math.min(count - done, PAGE_BYTES - pageOffset);
      store.read(pages[page], pageOffset, target, offset + done, part);
      done += part;
    }
  }

  /** Frees the pages that lie wholly inside the range. */
  @Override
  public synchronized void discard(long from, long to) {
    int end = to == length ? pageCount : (int) (to / PAGE_BYTES);
    for (int page = (int) ((from + PAGE_BYTES - 1) / PAGE_BYTES); page < end; page++) {
      if (pages[page] != FREED) {
        store.free(pages[page]);
        pages[page] = FREED;
      }
    }
  }

  @Override
  public void close() {
    discard(0, length);
  }

  private synchronized void appendPage(byte[] bytes, int offset, int count) {

    if (pageCount == pages.length) {
      pages = Arrays.copyOf(pages, pageCount + pageCount / 2);
    }
    long page = store.put(bytes, offset, count);
    pages[pageCount++] = page;
    if (PageStore.isSpilled(page)) {
      spilled = true;
    }
    length = (pageCount - 1L) * PAGE_BYTES + count;
  }
}
