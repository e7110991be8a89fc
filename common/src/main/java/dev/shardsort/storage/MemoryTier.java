package dev.shardsort.storage;

import dev.shardsort.SortException;
import dev.shardsort.memory.MemoryPool;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Pages in a few large arrays, which the collector neither copies nor traces. */
final class MemoryTier implements StorageTier {
  /** Above the launcher's pretenuring threshold, so that a slab is born in the old generation. */
  private static final int SLAB_BYTES = 63 * SlotAllocator.MAX_BYTES;

  private final MemoryPool.Reservation memory;
  private final LongSupplier maxBytes;
  private final SlotAllocator slots = new SlotAllocator(0);
  private final List<Slab> slabs = new CopyOnWriteArrayList<>();
  private int usedSlabs;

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

  MemoryTier(MemoryPool.Reservation memory, LongSupplier maxBytes) {
    this.memory = memory;
    this.maxBytes = maxBytes;
  }

  long heldBytes() {
    return memory.bytes();
  }

  @Override
  public long put(byte[] page, int offset, int length) {
    long slot = take(length);
    if (slot == FULL) {
      return FULL;
    }
    // Fresh memory is slow to touch. Whoever opens a slab makes the next, so nobody waits for it.
    int index = index(slot);
    if (start(slot) == 0 && index + 1 < slabs.size()) {
      slabs.get(index + 1).bytes();
    }
    System.arraycopy(page, offset, slabs.get(index).bytes(), start(slot), length);
    return slot;
  }

  @Override
  public void read(long slot, int pageOffset, byte[] target, int offset, int length) {
    System.arraycopy(
        slabs.get(index(slot)).bytes(), start(slot) + pageOffset, target, offset, length);
  }

  @Override
  public void free(long slot) {
    slots.release(slot);
  }

  @Override
  public synchronized void close() {
    slabs.forEach(Slab::close);
    memory.close();
  }

  private synchronized long take(int length) {
    long slot = slots.take(length);
    if (slot != FULL || (usedSlabs == slabs.size() && !reserveSlab())) {
      return slot;
    }
    slots.moveTo((long) usedSlabs * SLAB_BYTES, slabs.get(usedSlabs).sizeBytes);
    if (++usedSlabs > 1) {
      reserveSlab();
    }
    return slots.take(length);
  }

  private boolean reserveSlab() {
    long granted =
        memory.growUpTo(
            SlotAllocator.MAX_BYTES, Math.min(SLAB_BYTES, maxBytes.getAsLong() - memory.bytes()));
    return granted > 0 && slabs.add(new Slab((int) granted));
  }

  private static int start(long slot) {
    return (int) (SlotAllocator.address(slot) % SLAB_BYTES);
  }

  private static int index(long slot) {
    return (int) (SlotAllocator.address(slot) / SLAB_BYTES);
  }
}
