package dev.shardsort.worker;

import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.storage.MemoryBudget;

/**
 * What a worker says of itself when it joins.
 *
 * @param name unique, and never used again by a later worker
 */
public record WorkerInfo(String name, long pid, int cores, long memoryBytes) {
  /** A job may ask for less than the worker has, but not for more. Its threads are task slots. */
  public MemoryBudget budgetFor(SortOptions job) {
    return MemoryBudget.of(
        Math.min(memoryBytes, job.memoryBytes()),
        Math.min(cores, job.get(Settings.PARALLEL).orElse(cores)));
  }
}
