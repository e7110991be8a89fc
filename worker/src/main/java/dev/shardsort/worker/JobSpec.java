package dev.shardsort.worker;

import org.jspecify.annotations.Nullable;
import dev.shardsort.SortOptions;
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
