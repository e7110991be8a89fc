package dev.shardsort.worker;

import dev.shardsort.storage.Budget;

/**
 * What a worker says of itself when it joins.
 *
 * @param name unique, and never used again by a later worker
 * @param slots how many tasks it takes at once
 */
public record WorkerInfo(String name, long pid, int slots, Budget budget) {}
