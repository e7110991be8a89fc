package dev.shardsort.storage;

import dev.shardsort.SortException;
import org.jspecify.annotations.Nullable;

/** Pages in a few large arrays, which the collector neither copies nor traces. */
final class MemoryTier implements StorageTier {
  /** Above the launcher's pretenuring threshold, so that a slab is born in the old generation. */
  private static final int SLAB_BYTES = 63 * SlotAllocator.MAX_BYTES;

  private final SlotAllocator slots;
  private final Slab[] slabs;

  /** An array that is made when first wanted. Each has its own lock, so several can be at once. */
  private static final class Slab {
    private final int sizeBytes;
    private volatile byte @Nullable [] bytes;
    private boolean closed;

    Slab(int sizeBytes) {
      this.sizeBytes = sizeBytes;
    }

    byte[] bytes() {
      byte[] made = bytes;
      return made != null ? made : allocate();
    }

    synchronized void close() {
      closed = true;
      bytes = null;
    }

    private synchronized byte[] allocate() {
      if (closed) {
        throw new SortException(SortException.Kind.CANCELLED, "the sort has ended");
      }
      byte[] made = bytes != null ? bytes : new byte[sizeBytes];
      bytes = made;
      return made;
    }
  }

  MemoryTier(long capacityBytes) {
    this.slots = new SlotAllocator(capacityBytes, SLAB_BYTES);
    this.slabs = new Slab[(int) (capacityBytes / SLAB_BYTES) + 1];
    for (int i = 0; i < slabs.length; i++) {
      slabs[i] = new Slab((int) Math.min(SLAB_BYTES, capacityBytes - (long) i * SLAB_BYTES));
    }
  }

  void limit(long capacityBytes) {
    slots.limit(capacityBytes);
  }

  @Override
  public long put(byte[] page, int offset, int length) {
    long slot = slots.take(length);
    if (slot == FULL) {
      return FULL;
    }
    // Fresh memory is slow to touch. Whoever opens a slab makes the next, so nobody waits for it.
    int index = index(slot);
    if (start(slot) == 0 && index > 0 && index + 1 < slabs.length) {
      slabs[index + 1].bytes();
    }
    System.arraycopy(page, offset, slabs[index].bytes(), start(slot), length);
    return slot;
  }

  @Override
  public void read(long slot, int pageOffset, byte[] target, int offset, int length) {
    System.arraycopy(slabs[index(slot)].bytes(), start(slot) + pageOffset, target, offset, length);
  }

  @Override
  public void free(long slot) {
    slots.release(slot);
  }

  @Override
  public void close() {
    for (Slab slab : slabs) {
      slab.close();
    }
  }

  private static int start(long slot) {
    return (int) (SlotAllocator.address(slot) % SLAB_BYTES);
  }

  private static int index(long slot) {
    return (int) (SlotAllocator.address(slot) / SLAB_BYTES);
  }
}
