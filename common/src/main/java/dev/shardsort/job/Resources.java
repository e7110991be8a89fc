package dev.shardsort.job;

import dev.shardsort.Mode;
import dev.shardsort.SortOptions;
import dev.shardsort.storage.Budget;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.SpillFile;
import java.nio.file.Path;
import java.util.List;

/** The memory and the temporary space that one process may use for a job. */
public record Resources(Budget budget, List<Path> temporaryDirectories, SpillFile.Opener opener) {
  /** What the options ask for, as far as this machine has it. */
  public static Resources of(SortOptions options) {
    int cores = options.mode() == Mode.SEQUENTIAL ? 1 : options.parallel();
    Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
    return new Resources(Budget.of(Long.MAX_VALUE, cores), List.of(temporary), SpillFile::create);
  }

  /** A store for one job's tapes. */
  public PageStore newStore() {
    return new PageStore(budget.pageBytes(), temporaryDirectories, opener);
  }
}
