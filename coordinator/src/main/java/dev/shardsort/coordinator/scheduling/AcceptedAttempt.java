package dev.shardsort.coordinator.scheduling;

import dev.shardsort.worker.TaskResult;

/** The attempt at a task that counts, who made it, and what came of it. */
public record AcceptedAttempt(String worker, long attempt, TaskResult result) {}
