package dev.shardsort.storage;

import dev.shardsort.memory.MemoryPool;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * The pages of some tapes: in memory while the pool has room, then spread over the temporary
 * directories in turn. It holds one descriptor per directory, however many tapes there are.
 */
public final class PageStore implements AutoCloseable {
  /** The bytes in a full page. */
  public static final int PAGE_BYTES = SlotAllocator.MAX_BYTES - DiskTier.HEADER_BYTES;

  static final String ADVICE = "; choose another directory with -T";

  private static final long SLOT_MASK = (1L << SlotAllocator.BITS) - 1;

  private final MemoryTier memory;
  private final MemoryPool pool;
  private final List<DiskTier> disks = new ArrayList<>();
  private final AtomicLong spilledBytes = new AtomicLong();
  private final AtomicInteger spilledPages = new AtomicInteger();

  /** Pages take up to {@code maxBytes} of a reservation in the pool. */
  public PageStore(
      MemoryPool pool,
      MemoryPool.Reservation reservation,
      LongSupplier maxBytes,
      List<Path> directories,
      SpillFile.Opener opener,
      boolean compress) {
    this.pool = pool;
    this.memory = new MemoryTier(reservation, maxBytes);
    for (Path directory : directories) {
      disks.add(new DiskTier(directory, opener, compress, spilledBytes));
    }
  }

  /** A store's error as a client should read it, whose own {@code -T} is not at fault. */
  public static String onNode(String node, String message) {
    return message.replace(
        ADVICE, "; free some space on " + node + ", or start it with another -T");
  }

  /** The bytes written to disk so far. */
  public long spilledBytes() {
    return spilledBytes.get();
  }

  /** The memory that pages have taken so far. */
  public long memoryBytes() {
    return memory.heldBytes();
  }

  /** Drops every page. Work that still uses the store fails as cancelled. */
  @Override
  public void close() {
    memory.close();
    disks.forEach(DiskTier::close);
  }

  static boolean isSpilled(long page) {
    return page >>> SlotAllocator.BITS != 0;
  }

  /** Stores a page and returns its handle: the number of its tier above its slot. */
  long put(byte[] bytes, int offset, int length) {
    pool.collectBefore(0);
    long slot = memory.put(bytes, offset, length);
    if (slot != StorageTier.FULL) {
      return slot;
    }
    int disk = Math.floorMod(spilledPages.getAndIncrement(), disks.size());
    return (disk + 1L) << SlotAllocator.BITS | disks.get(disk).put(bytes, offset, length);
  }

  void read(long page, int pageOffset, byte[] target, int offset, int length) {
    tier(page).read(page & SLOT_MASK, pageOffset, target, offset, length);
  }

  void free(long page) {
    tier(page).free(page & SLOT_MASK);
  }

  private StorageTier tier(long page) {
    return isSpilled(page) ? disks.get((int) (page >>> SlotAllocator.BITS) - 1) : memory;
  }
}
