package dev.shardsort.storage;

import dev.shardsort.memory.HeapLimiter;
import dev.shardsort.memory.MemoryBudget;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The pages of one job's tapes: in memory while the budget lasts, then spread over the temporary
 * directories in turn. It holds one descriptor per directory, however many tapes there are.
 */
public final class PageStore implements AutoCloseable {
  /** The bytes in a full page. */
  public static final int PAGE_BYTES = SlotAllocator.MAX_BYTES - DiskTier.HEADER_BYTES;

  static final String ADVICE = "; choose another directory with -T";

  private static final long SLOT_MASK = (1L << SlotAllocator.BITS) - 1;

  private final MemoryTier memory;
  private final HeapLimiter heap;
  private final long memoryBytes;
  private final List<DiskTier> disks = new ArrayList<>();
  private final AtomicInteger spilledPages = new AtomicInteger();

  public PageStore(
      MemoryBudget budget, List<Path> directories, SpillFile.Opener opener, boolean compress) {
    memoryBytes = budget.pageBytes();
    memory = new MemoryTier(memoryBytes);
    heap = new HeapLimiter(budget.totalBytes());
    for (Path directory : directories) {
      disks.add(new DiskTier(directory, opener, compress));
    }
  }

  /** A store's error as a client should read it, whose own {@code -T} is not at fault. */
  public static String onNode(String node, String message) {
    return message.replace(
        ADVICE, "; free some space on " + node + ", or start it with another -T");
  }

  /** The bytes written to disk so far. */
  public long spilledBytes() {
    long total = 0;
    for (DiskTier disk : disks) {
      total += disk.writtenBytes();
    }
    return total;
  }

  /** To be called before this much is allocated outside the store, so that garbage goes first. */
  public void makeRoom(long bytes) {
    heap.makeRoom(bytes);
  }

  /** Leaves this much of the pages' memory to another use, and so spills sooner. */
  public void setAside(long bytes) {
    memory.limit(memoryBytes - bytes);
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
    heap.makeRoom(0);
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
