package dev.shardsort.worker;

import dev.shardsort.job.report.ResourceUsage;
import java.util.List;

/**
 * What a worker tells beside an attempt's result.
 *
 * @param usage of the whole job so far
 * @param waitedMillis from the attempt's arrival until it had its blocks and a core
 */
public record AttemptReport(ResourceUsage usage, long waitedMillis, List<String> warnings) {
  public static final AttemptReport NONE = new AttemptReport(ResourceUsage.NONE, 0, List.of());
}
