package dev.shardsort.memory;

import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.text.HumanUnits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The account of a process's large buffers. Each is a named {@link Reservation}. A job has a pool
 * of its own inside its node's, and that inside the process's, so jobs that run at once share
 * memory.
 *
 * <p>What can spill or wait asks first, and may be refused. What cannot is always granted, and then
 * leaves less for the others.
 */
public final class MemoryPool implements AutoCloseable {
  /** The two parts of a budget. Neither can take the other's memory. */
  public enum Region {
    /** For sorting and merging, sorted shards, downloads and open inputs. */
    GENERAL,
    /** For an oversize record in step 1, and for the output's buffers in step 5. */
    RESERVE
  }

  private static final Object LOCK = new Object();

  /** All that the heap can give. */
  public static final MemoryPool PROCESS =
      new MemoryPool(null, MemoryBudget.of(MemoryBudget.available(Long.MAX_VALUE), 1));

  /** How many reservations of the process came from {@link #await}. */
  private static int awaited;

  private final @Nullable MemoryPool parent;
  private final long[] limitBytes;
  private final long[] heldBytes = new long[Region.values().length];
  private final Set<Reservation> open = new HashSet<>();
  private final HeapLimiter heap;
  private boolean closed;

  private MemoryPool(@Nullable MemoryPool parent, MemoryBudget budget) {
    this.parent = parent;
    this.limitBytes =
        new long[] {budget.totalBytes() - budget.reserveBytes(), budget.reserveBytes()};
    this.heap = new HeapLimiter(budget.totalBytes());
  }

  /** A pool that takes its memory from this one, up to a budget. */
  public MemoryPool child(MemoryBudget budget) {
    return new MemoryPool(this, budget);
  }

  /** An empty reservation. The name says what the memory is for, as in "sorted shards". */
  public Reservation reserve(String name, Region region) {
    Reservation reservation = new Reservation(name, region);
    synchronized (LOCK) {
      if (!closed) {
        open.add(reservation);
      }
    }
    return reservation;
  }

  /** Waits for room in the reserve. If nobody who waited holds any, it is granted regardless. */
  public Reservation await(String name, long bytes, Cancellation cancellation) {
    synchronized (LOCK) {
      cancellation.awaitOn(LOCK, () -> awaited == 0 || freeBytes(Region.RESERVE) >= bytes);
      Reservation reservation = reserve(name, Region.RESERVE);
      reservation.wasAwaited = !closed;
      awaited += closed ? 0 : 1;
      reservation.add(bytes);
      return reservation;
    }
  }

  public long totalBytes() {
    return limitBytes[0] + limitBytes[1];
  }

  public long heldBytes(Region region) {
    synchronized (LOCK) {
      return heldBytes[region.ordinal()];
    }
  }

  /** Who holds how much, for a message. */
  public String describe() {
    Map<String, Long> byName = new TreeMap<>();
    synchronized (LOCK) {
      open.forEach(each -> byName.merge(each.name, each.bytes, Long::sum));
    }
    List<String> holders = new ArrayList<>();
    byName.forEach(
        (name, bytes) -> {
          if (bytes > 0) {
            holders.add(HumanUnits.bytes(bytes) + " for " + name);
          }
        });
    return String.join(", ", holders);
  }

  /**
   * To be called before a large allocation, so that garbage does not take the heap past the budget.
   */
  public void collectBefore(long bytes) {
    heap.collectBefore(bytes);
  }

  /** Ends all of its reservations. */
  @Override
  public void close() {
    synchronized (LOCK) {
      closed = true;
      List.copyOf(open).forEach(Reservation::close);
    }
  }

  private long freeBytes(Region region) {
    long own = limitBytes[region.ordinal()] - heldBytes[region.ordinal()];
    return parent == null ? own : Math.min(own, parent.freeBytes(region));
  }

  /** Memory for one use. Any thread may change its size. */
  public final class Reservation implements AutoCloseable {
    private final String name;
    private final Region region;
    private long bytes;
    private boolean wasAwaited;

    private Reservation(String name, Region region) {
      this.name = name;
      this.region = region;
    }

    public long bytes() {
      synchronized (LOCK) {
        return bytes;
      }
    }

    /** Takes all of this much more, or nothing. */
    public boolean tryGrow(long moreBytes) {
      return growUpTo(moreBytes, moreBytes) == moreBytes;
    }

    /**
     * Takes as much as is free, up to {@code mostBytes}, and returns how much. It takes none if
     * less than {@code leastBytes} is free.
     */
    public long growUpTo(long leastBytes, long mostBytes) {
      synchronized (LOCK) {
        long granted = Math.min(mostBytes, freeBytes(region));
        return granted >= leastBytes && add(granted) ? granted : 0;
      }
    }

    /** Takes this much more, even if the pool has no room. */
    public Reservation grow(long moreBytes) {
      synchronized (LOCK) {
        add(moreBytes);
      }
      return this;
    }

    @Override
    public void close() {
      synchronized (LOCK) {
        add(-bytes);
        open.remove(this);
        awaited -= wasAwaited ? 1 : 0;
        wasAwaited = false;
        LOCK.notifyAll();
      }
    }

    /** False once it has been closed. */
    private boolean add(long moreBytes) {
      if (!open.contains(this)) {
        return false;
      }
      bytes += moreBytes;
      for (MemoryPool pool = MemoryPool.this; pool != null; pool = pool.parent) {
        pool.heldBytes[region.ordinal()] += moreBytes;
      }
      return true;
    }
  }
}
