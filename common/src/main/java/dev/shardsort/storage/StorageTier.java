package dev.shardsort.storage;

/** One place that holds pages: memory, or a spill file. Any thread may call it. */
interface StorageTier extends AutoCloseable {
  /** What {@link #put} returns when the tier is full. */
  long FULL = -1;

  /** Stores a copy of a page and returns its slot, as {@link SlotAllocator} numbers them. */
  long put(byte[] page, int offset, int length);

  /** Reads part of a page. */
  void read(long slot, int pageOffset, byte[] target, int offset, int length);

  /** Makes a slot free for another page. */
  void free(long slot);

  @Override
  void close();
}
