package dev.shardsort.worker;

import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import org.jspecify.annotations.Nullable;

/**
 * What a worker says of itself when it joins.
 *
 * @param name unique, and never used again by a later worker
 * @param tasksPerThread above 1, it gets its next task while it is still at the last
 * @param folder the identity in its own folder, if it has one; that outlasts its restarts
 */
public record WorkerInfo(
    String name,
    long pid,
    int cores,
    long memoryBytes,
    int tasksPerThread,
    @Nullable String folder) {
  /** A worker with no folder. */
  public WorkerInfo(String name, long pid, int cores, long memoryBytes, int tasksPerThread) {
    this(name, pid, cores, memoryBytes, tasksPerThread, null);
  }

  /** Its name, and its folder if it has one. */
  public String title() {
    return folder == null ? name : name + " (" + folder + ")";
  }

  /** A job may ask for less than the worker has, but not for more. */
  public MemoryBudget budgetFor(SortOptions job) {
    return MemoryBudget.of(
        Math.min(memoryBytes, job.memoryBytes()),
        Math.min(cores, job.get(Settings.PARALLEL).orElse(cores)));
  }
}
