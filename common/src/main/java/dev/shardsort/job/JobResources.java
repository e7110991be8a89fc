package dev.shardsort.job;

import dev.shardsort.SortException;
import dev.shardsort.memory.MemoryBudget;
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

/** The memory and the temporary space that one process may use for a job. */
public record JobResources(
    MemoryBudget budget, List<Path> temporaryDirectories, SpillFile.Opener opener) {
  private static final int PROBE_PAGES = 4;

  /** What the options ask for, as far as this machine has it. */
  public static JobResources of(SortOptions options) {

    MemoryBudget budget =
        MemoryBudget.of(MemoryBudget.available(options.memoryBytes()), options.cores());
    return new JobResources(budget, options.temporaryDirectories(), SpillFile::create);
  }

  /** The same temporary space with another budget. */
  public JobResources with(MemoryBudget other) {
    return new JobResources(other, temporaryDirectories, opener);
  }

  /** The same, but every page goes to disk. */
  public JobResources onDisk() {
    return with(new MemoryBudget(budget.threads(), budget.workBytes(), budget.reserveBytes(), 0));
  }

  /** Why not every temporary directory takes a write, if one does not. */
  public Optional<String> diskTrouble() {
    try (PageStore store = onDisk().newStore(SortOptions.DEFAULTS)) {
      ByteWriter writer = new Tape(store).writer(new Cancellation());
      writer.write(new byte[PROBE_PAGES * temporaryDirectories.size() * PageStore.PAGE_BYTES]);
      writer.finish();
      return Optional.empty();
    } catch (SortException e) {
      return Optional.of(e.getMessage());
    }
  }

  /** A store for one job's tapes. */
  public PageStore newStore(SortOptions job) {
    return new PageStore(budget, temporaryDirectories, opener, job.has(Settings.COMPRESS_PROGRAM));
  }
}
