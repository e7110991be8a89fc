package dev.shardsort.storage;

import dev.shardsort.SortException;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** Pages in a few large arrays, which the collector neither copies nor traces. */
final class MemoryShelf implements Shelf {
  /** Above the launcher's pretenuring threshold, so that a slab is born in the old generation. */
  private static final int SLAB_BYTES = 63 * Slots.MAX_BYTES;

  private final long capacityBytes;
  private final Slots slots;
  private final AtomicReferenceArray<byte[]> slabs;
  private boolean closed;

  MemoryShelf(long capacityBytes) {
    this.capacityBytes = capacityBytes;
    this.slots = new Slots(capacityBytes, SLAB_BYTES);
    this.slabs = new AtomicReferenceArray<>((int) (capacityBytes / SLAB_BYTES) + 1);
  }

  @Override
  public long put(byte[] page, int offset, int length) {
    long slot = slots.take(length);
    if (slot != FULL) {
      System.arraycopy(page, offset, slab(slot), start(slot), length);
    }
    return slot;
  }

  @Override
  public void read(long slot, int pageOffset, byte[] target, int offset, int length) {
    System.arraycopy(slab(slot), start(slot) + pageOffset, target, offset, length);
  }

  @Override
  public void free(long slot) {
    slots.giveBack(slot);
  }

  @Override
  public synchronized void close() {
    closed = true;
    for (int i = 0; i < slabs.length(); i++) {
      slabs.set(i, null);
    }
  }

  private static int start(long slot) {
    return (int) (Slots.address(slot) % SLAB_BYTES);
  }

  private byte[] slab(long slot) {
    int index = (int) (Slots.address(slot) / SLAB_BYTES);
    byte[] slab = slabs.get(index);
    return slab != null ? slab : allocate(index);
  }

  private synchronized byte[] allocate(int index) {
    if (closed) {
      throw new SortException(SortException.Kind.CANCELLED, "the sort has ended");
    }
    if (slabs.get(index) == null) {
      long left = capacityBytes - (long) index * SLAB_BYTES;
      slabs.set(index, new byte[(int) Math.min(SLAB_BYTES, left)]);
    }
    return slabs.get(index);
  }
}
