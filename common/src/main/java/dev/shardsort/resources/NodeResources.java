package dev.shardsort.resources;

import dev.shardsort.SortException;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.options.Pass;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.SpillFile;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What a command, a library call, a worker or a coordinator may use. Its jobs share it.
 *
 * @param pageBytes the most memory for one job's tapes
 * @param helpers the caller's own threads for sorting, if it has given any
 */
public record NodeResources(
    MemoryBudget budget,
    MemoryPool memory,
    long pageBytes,
    List<Path> temporaryDirectories,
    SpillFile.Opener opener,
    @Nullable Executor helpers,
    FairShares shares) {
  private static final int PROBE_PAGES = 4;

  public NodeResources(
      MemoryBudget budget, List<Path> temporaryDirectories, SpillFile.Opener opener) {
    this(
        budget,
        MemoryPool.PROCESS.child(budget),
        budget.pageBytes(),
        temporaryDirectories,
        opener,
        null,
        new FairShares(budget));
  }

  /** What the options ask for, as far as this machine has it. */
  public static NodeResources of(SortOptions options) {
    MemoryBudget budget =
        MemoryBudget.of(MemoryBudget.available(options.memoryBytes()), options.cores());
    return new NodeResources(budget, options.temporaryDirectories(), SpillFile::create);
  }

  /** A share of these resources, for a job that asks for less. */
  public NodeResources limitedTo(MemoryBudget smaller) {
    return new NodeResources(
        smaller, memory, smaller.pageBytes(), temporaryDirectories, opener, helpers, shares);
  }

  /** These resources with every page on disk. */
  public NodeResources onDisk() {
    return new NodeResources(budget, memory, 0, temporaryDirectories, opener, helpers, shares);
  }

  public NodeResources withHelpers(@Nullable Executor executor) {
    return new NodeResources(
        budget, memory, pageBytes, temporaryDirectories, opener, executor, shares);
  }

  /** For a sort. Its tasks get less memory than the budget allows while there are other jobs. */
  public JobResources openJob(SortOptions job, Cancellation cancellation) {
    // The open inputs of a merge take the place of its tasks.
    JobResources resources =
        new JobResources(
            this,
            !job.is(Settings.MERGE) || Pass.all(job).size() > 1,
            job.has(Settings.COMPRESS_PROGRAM),
            cancellation);
    shares.add(resources);
    return resources;
  }

  /** For work that only reads or writes streams. */
  public JobResources openStreams(Cancellation cancellation) {
    return new JobResources(this, /* sorts= */ false, /* compressesPages= */ false, cancellation);
  }

  /** A store for tapes that outlast a job. It takes no memory. */
  public PageStore newDiskStore(boolean compress) {
    return new PageStore(
        memory,
        memory.reserve("files", MemoryPool.Region.GENERAL),
        () -> 0,
        temporaryDirectories,
        opener,
        compress);
  }

  /** Why not every temporary directory takes a write, if one does not. */
  public Optional<String> diskTrouble() {
    try (PageStore store = newDiskStore(false)) {
      ByteWriter writer = new Tape(store).writer(new Cancellation());
      writer.write(new byte[PROBE_PAGES * temporaryDirectories.size() * PageStore.PAGE_BYTES]);
      writer.finish();
      return Optional.empty();
    } catch (SortException e) {
      return Optional.of(e.getMessage());
    }
  }
}
