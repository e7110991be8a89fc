package dev.shardsort.job.plan;

import dev.shardsort.memory.MemoryBudget;

/**
 * The workers that a job is planned for.
 *
 * @param budget that of the worker with the least memory
 * @param threads of all workers together
 * @param sortsWhileReading whether they can sort while the job's own thread reads on
 */
public record Capacity(MemoryBudget budget, int threads, boolean sortsWhileReading) {}
