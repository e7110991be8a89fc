package dev.shardsort.worker;

import dev.shardsort.options.SortOptions;
import dev.shardsort.record.key.Findings;

/**
 * What every worker must know of a job.
 *
 * @param id unique, also across restarts of a coordinator
 */
public record JobSpec(String id, SortOptions options, Findings findings, int passNumber) {}
