package dev.shardsort.worker;

import dev.shardsort.Settings;
import dev.shardsort.SortOptions;
import dev.shardsort.storage.Budget;

/**
 * What a worker says of itself when it joins.
 *
 * @param name unique, and never used again by a later worker
 */
public record WorkerInfo(String name, long pid, int cores, long memoryBytes) {
  /** A job may ask for less than the worker has, but not for more. Its threads are task slots. */
  public Budget budgetFor(SortOptions job) {
    return Budget.of(
        Math.min(memoryBytes, job.memoryBytes()),
        Math.min(cores, job.get(Settings.PARALLEL).orElse(cores)));
  }
}
