package dev.shardsort.resources;

import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One job's memory, temporary files and threads in one process. Closing it frees them all. */
public final class JobResources implements AutoCloseable {
  private static final String WORK = "sorting and merging";

  private final NodeResources node;
  private final MemoryPool memory;
  private final MemoryPool.Reservation work;
  private final boolean compressesPages;
  private final Cancellation cancellation;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(DaemonThreads.daemons("job"));
  private final Prefetcher prefetcher;
  private final List<PageStore> stores = new CopyOnWriteArrayList<>();
  private final Map<Class<?>, Queue<Object>> idle = new ConcurrentHashMap<>();
  private final List<Runnable> resizeListeners = new CopyOnWriteArrayList<>();
  private volatile MemoryBudget budget;
  private volatile long pageShareBytes = Long.MAX_VALUE;
  private volatile PageStore store;
  private @Nullable PageStore uploads;
  private volatile boolean holdsWork;

  JobResources(
      NodeResources node, boolean sorts, boolean compressesPages, Cancellation cancellation) {
    this.node = node;
    this.memory = node.memory().child(node.budget());
    this.work = memory.reserve(WORK, MemoryPool.Region.GENERAL);
    this.budget = node.budget();
    this.holdsWork = sorts;
    this.compressesPages = compressesPages;
    this.cancellation = cancellation;
    this.prefetcher =
        new Prefetcher(
            memory, Math.min(budget.transferBytes(), budget.pageBytes()), threads, cancellation);
    this.store = newMainStore();
  }

  /**
   * What a task that begins now may use. It changes when another job starts or ends on the node.
   */
  public MemoryBudget budget() {
    return budget;
  }

  /**
   * What the job may use when it is alone. Limits on the input go by this, so other jobs cannot
   * make it fail.
   */
  public MemoryBudget fullBudget() {
    return node.budget();
  }

  /** Runs a task of step 1 or 5 as soon as other jobs' tasks leave it its memory. */
  public <T> T withWorkMemory(Cancellation task, Supplier<T> step) {
    return node.shares().run(this, task, step);
  }

  /** The listener should drop idle buffers, whose size suits the budget that was. */
  public void onResize(Runnable listener) {
    resizeListeners.add(listener);
  }

  /** For a merge that proves to be a sort: takes the memory for its tasks. */
  public void holdWork() {
    if (!holdsWork) {
      holdsWork = true;
      node.shares().divide();
    }
  }

  public MemoryPool memory() {
    return memory;
  }

  public Cancellation cancellation() {
    return cancellation;
  }

  public Prefetcher prefetcher() {
    return prefetcher;
  }

  /** Holds sorted shards, spooled pipes and received blocks. */
  public PageStore store() {
    return store;
  }

  /** Holds what waits to be sent to S3. Closing it stops the uploads that are under way. */
  public synchronized PageStore uploadStore() {
    if (uploads == null) {
      uploads = newReserveStore("uploads", budget.transferBytes());
    }
    return uploads;
  }

  /** A further store, whose pages take up to {@code maxBytes} of the reserve. */
  public PageStore newReserveStore(String name, long maxBytes) {
    return newStore(name, MemoryPool.Region.RESERVE, () -> maxBytes);
  }

  /**
   * An object with large buffers that an earlier task has left, if there is one. Fresh memory is
   * slow to touch.
   */
  public <T> Optional<T> takeIdle(Class<T> kind) {
    return Optional.ofNullable(idle.get(kind)).map(Queue::poll).map(kind::cast);
  }

  public void leaveIdle(Object reusable) {
    idle.computeIfAbsent(reusable.getClass(), kind -> new ConcurrentLinkedQueue<>()).add(reusable);
  }

  /** For work that may wait, such as a transfer. Each task gets a thread at once. */
  public Executor threads() {
    return threads;
  }

  /** For work that computes: as many threads as the budget has memory for. */
  public ParallelLoop cores() {
    return new ParallelLoop(Objects.requireNonNullElse(node.helpers(), threads), budget.threads());
  }

  public Path firstTemporaryDirectory() {
    return node.temporaryDirectories().get(0);
  }

  public long spilledBytes() {
    long total = 0;
    for (PageStore each : stores) {
      total += each.spilledBytes();
    }
    return total;
  }

  /** Drops all tapes, for a job that starts again. */
  public synchronized void clearStores() {
    stores.forEach(PageStore::close);
    stores.clear();
    idle.clear();
    uploads = null;
    store = newMainStore();
  }

  /** Lets other jobs have its memory at once. Its files stay until it is closed. */
  public void releaseMemory() {
    memory.close();
    node.shares().remove(this);
  }

  @Override
  public void close() {
    releaseMemory();
    idle.clear();
    threads.shutdown();
    stores.forEach(PageStore::close);
  }

  /** Takes a new share of the node's memory. Pages that it has filled stay where they are. */
  void resize(long workBytes, long pageBytes) {
    MemoryBudget full = node.budget();
    long wanted = Math.min(workBytes, full.threads() * full.workBytes());
    if (holdsWork) {
      work.grow(Math.min(0, wanted - work.bytes())).growUpTo(0, wanted - work.bytes());
    }
    MemoryBudget granted = full.withWork(holdsWork ? work.bytes() : wanted);
    work.grow(holdsWork ? granted.threads() * granted.workBytes() - work.bytes() : 0);
    pageShareBytes = pageBytes;
    if (granted.threads() != budget.threads() || granted.workBytes() != budget.workBytes()) {
      budget = granted;
      idle.clear();
      resizeListeners.forEach(Runnable::run);
    }
  }

  private PageStore newMainStore() {
    return newStore(
        "sorted shards and spooled input",
        MemoryPool.Region.GENERAL,
        () -> Math.min(pageShareBytes, node.pageBytes()));
  }

  private PageStore newStore(String name, MemoryPool.Region region, LongSupplier maxBytes) {
    PageStore made =
        new PageStore(
            memory,
            memory.reserve(name, region),
            maxBytes,
            node.temporaryDirectories(),
            node.opener(),
            compressesPages);
    stores.add(made);
    return made;
  }
}
