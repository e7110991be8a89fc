package dev.shardsort.worker;

import dev.shardsort.options.SortOptions;
import org.jspecify.annotations.Nullable;

/**
 * What every worker must know of a job.
 *
 * @param id unique, also across restarts of a coordinator
 * @param sharedOutput the file to which cluster workers write their buckets themselves, if any
 */
public record JobSpec(String id, SortOptions options, @Nullable String sharedOutput) {
  public JobSpec(String id, SortOptions options) {
    this(id, options, null);
  }
}
