package dev.shardsort.storage;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Hands out ranges of an address space for pages, and takes them back for reuse. A slot is one
 * number: its address and its size, both in units of 1 KiB.
 */
final class SlotAllocator {
  /** The largest slot. */
  static final int MAX_BYTES = 1 << 16;

  /** A slot's number has at most this many bits. */
  static final int BITS = 52;

  private static final int UNIT_SHIFT = 10;
  private static final int SIZE_BITS = 7;

  private final List<Deque<Long>> freeByUnits = new ArrayList<>();
  private long end;
  private long limit;

  /** Slots come from the first {@code bytes} of the address space. */
  SlotAllocator(long bytes) {
    this.limit = bytes;
    for (int units = 0; units <= MAX_BYTES >> UNIT_SHIFT; units++) {
      freeByUnits.add(new ArrayDeque<>());
    }
  }

  static long address(long slot) {
    return slot >>> SIZE_BITS << UNIT_SHIFT;
  }

  static int sizeBytes(long slot) {
    return units(slot) << UNIT_SHIFT;
  }

  private static int units(long slot) {
    return (int) slot & ((1 << SIZE_BITS) - 1);
  }

  /** A slot of at least this size, or {@link StorageTier#FULL}. */
  synchronized long take(int bytes) {
    int units = (bytes + (1 << UNIT_SHIFT) - 1) >> UNIT_SHIFT;
    for (int size = units; size < freeByUnits.size() && size <= 2 * units; size++) {
      if (!freeByUnits.get(size).isEmpty()) {
        return freeByUnits.get(size).pop();
      }
    }
    long size = (long) units << UNIT_SHIFT;
    long address = end;
    if (size > limit - address) {
      return StorageTier.FULL;
    }
    end = address + size;
    return address >>> UNIT_SHIFT << SIZE_BITS | units;
  }

  synchronized void release(long slot) {
    freeByUnits.get(units(slot)).push(slot);
  }

  /** Takes new slots from another range from now on. */
  synchronized void moveTo(long address, long bytes) {
    end = address;
    limit = address + bytes;
  }
}
