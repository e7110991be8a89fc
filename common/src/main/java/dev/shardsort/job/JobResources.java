package dev.shardsort.job;

import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.SpillFile;
import java.nio.file.Path;
import java.util.List;

/** The memory and the temporary space that one process may use for a job. */
public record JobResources(
    MemoryBudget budget, List<Path> temporaryDirectories, SpillFile.Opener opener) {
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

  /** A store for one job's tapes. */
  public PageStore newStore(SortOptions job) {
    return new PageStore(budget, temporaryDirectories, opener, job.has(Settings.COMPRESS_PROGRAM));
  }
}
