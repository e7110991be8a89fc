package dev.shardsort.parquet.read;

import dev.shardsort.memory.MemoryPool;
import dev.shardsort.parquet.format.ParquetException;
import dev.shardsort.parquet.format.Words;
import dev.shardsort.resources.JobResources;
import dev.shardsort.support.text.HumanUnits;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The arrays in which one thread reads pages and makes rows. They take a share of its task's
 * memory, then what the job's pool has free, and then the reserve. Those within the share are kept
 * for the next row group.
 */
final class PageMemory {
  private static final int MAX_ARRAY_BYTES = Integer.MAX_VALUE - 64;

  private final JobResources resources;
  private final long shareBytes;
  private final Set<byte[]> inUse = Collections.newSetFromMap(new IdentityHashMap<>());
  private final NavigableMap<Integer, Deque<byte[]>> spare = new TreeMap<>();
  private MemoryPool.@Nullable Reservation free;
  private MemoryPool.@Nullable Reservation reserve;
  private long grantedBytes;
  private long usedBytes;
  private long spareBytes;

  PageMemory(JobResources resources, long shareBytes) {
    this.resources = resources;
    this.shareBytes = shareBytes;
  }

  boolean hasShareFor(long bytes) {
    return bytes <= shareBytes;
  }

  /** Whether so much in all can be had without the reserve. If so, it is held from now on. */
  boolean tryHold(long bytes) {
    long missing = bytes - shareBytes - grantedBytes;
    if (missing > 0) {
      free =
          free != null
              ? free
              : resources.memory().reserve("Parquet pages", MemoryPool.Region.GENERAL);
      grantedBytes += free.tryGrow(missing) ? missing : 0;
    }
    return bytes <= shareBytes + grantedBytes;
  }

  /** A padded array with room for so many bytes: the old one, or another in its place. */
  byte[] replace(byte[] old, long length) {
    if (old.length >= length + Words.PADDING) {
      return old;
    }
    giveBack(old);
    return allocate(length, length / 16);
  }

  /** As {@link #replace}, but it keeps the content. */
  byte[] grow(byte[] old, long length) {
    if (old.length >= length + Words.PADDING) {
      return old;
    }
    byte[] larger = allocate(length, Math.max(0, old.length * 3L / 2 - length));
    System.arraycopy(old, 0, larger, 0, old.length);
    giveBack(old);
    return larger;
  }

  int[] newInts(int count) {
    take((long) count * Integer.BYTES);
    return new int[count];
  }

  /** Counts memory that the caller is about to take, or refuses it. */
  void take(long bytes) {
    long needed = usedBytes + bytes;
    if (bytes > MAX_ARRAY_BYTES) {
      throw new ParquetException("a page or a row is larger than the limit of 2 GiB");
    }
    if (!tryHold(needed)) {
      long reserveBytes = resources.budget().reserveBytes();
      long yielded = resources.fullBudget().workBytes() - resources.budget().workBytes();
      if (needed > shareBytes + yielded + grantedBytes + reserveBytes) {
        throw new ParquetException(
            "its pages and a row need at least "
                + HumanUnits.bytes((double) needed)
                + " of memory, which is more than -S leaves them; raise -S to several times that");
      }
      reserve =
          reserve != null
              ? reserve
              : resources
                  .memory()
                  .await("large Parquet pages", reserveBytes, resources.cancellation());
    }
    usedBytes = needed;
    dropSpareBeyond(shareBytes - usedBytes);
    resources.memory().collectBefore(bytes);
  }

  /** Takes back all that it has given out. */
  void clear() {
    List.copyOf(inUse).forEach(this::giveBack);
    usedBytes = 0;
    grantedBytes = 0;
    dropSpareBeyond(shareBytes);
    Stream.of(free, reserve).filter(Objects::nonNull).forEach(MemoryPool.Reservation::close);
    free = null;
    reserve = null;
  }

  private byte[] allocate(long length, long margin) {
    long least = length + Words.PADDING;
    Map.Entry<Integer, Deque<byte[]>> fitting =
        spare.ceilingEntry((int) Math.min(least, Integer.MAX_VALUE));
    byte[] array =
        fitting != null && fitting.getKey() <= least + least / 4 + margin
            ? takeSpare(fitting)
            : null;
    long size =
        array != null ? array.length : Math.max(least, Math.min(MAX_ARRAY_BYTES, least + margin));
    take(size);
    array = array != null ? array : new byte[(int) size];
    inUse.add(array);
    return array;
  }

  private void giveBack(byte[] array) {
    if (inUse.remove(array)) {
      usedBytes -= array.length;
      spareBytes += array.length;
      spare.computeIfAbsent(array.length, same -> new ArrayDeque<>()).add(array);
    }
  }

  private void dropSpareBeyond(long bytes) {
    while (spareBytes > Math.max(0, bytes)) {
      takeSpare(spare.lastEntry());
    }
  }

  private byte[] takeSpare(Map.Entry<Integer, Deque<byte[]>> ofSize) {
    byte[] array = ofSize.getValue().remove();
    if (ofSize.getValue().isEmpty()) {
      spare.remove(ofSize.getKey());
    }
    spareBytes -= array.length;
    return array;
  }
}
