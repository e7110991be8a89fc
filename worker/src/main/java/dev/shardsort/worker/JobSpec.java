package dev.shardsort.worker;

import dev.shardsort.SortOptions;

/** What every worker must know of a job. The id is unique across restarts of a coordinator. */
public record JobSpec(String id, SortOptions options) {}
