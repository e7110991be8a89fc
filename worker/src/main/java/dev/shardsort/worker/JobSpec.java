package dev.shardsort.worker;

import dev.shardsort.compress.Compression;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Staging;
import org.jspecify.annotations.Nullable;

/**
 * What every worker must know of a job.
 *
 * @param id unique, also across restarts of a coordinator
 */
public record JobSpec(String id, SortOptions options, OutputSpec output) {
  public JobSpec(String id, SortOptions options) {
    this(id, options, new OutputSpec(null, null, 0));
  }

  /**
   * How cluster workers write their buckets.
   *
   * @param shared the file, or the folder for parts; without one they send all to the coordinator
   * @param compression that of a shared file
   * @param headerBytes the size of what each part starts with
   */
  public record OutputSpec(
      @Nullable Staging shared, @Nullable Compression compression, int headerBytes) {}
}
