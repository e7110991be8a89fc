package dev.shardsort.job.plan;

import dev.shardsort.record.EvenParts;
import dev.shardsort.split.InputSplit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the sorted records are divided for step 5.
 *
 * @param ranges into how many the splitters cut them. Usually each is a bucket.
 * @param parts if the output is in even parts: those. A bucket is then some whole parts, and merges
 *     the ranges that have any of their records.
 * @param runs under {@code -m}: for each bucket, its range of every input; and else nothing
 */
public record BucketPlan(
    int ranges, int buckets, @Nullable EvenParts parts, List<List<InputSplit>> runs) {
  /** Of sorted shards. */
  public BucketPlan(int ranges, int buckets, @Nullable EvenParts parts) {
    this(ranges, buckets, parts, List.of());
  }

  public static BucketPlan ofRuns(List<List<InputSplit>> runs) {
    return new BucketPlan(runs.size(), runs.size(), null, runs);
  }

  /** Whether step 5 is the only one. */
  public boolean hasRuns() {
    return !runs.isEmpty();
  }

  public List<InputSplit> runsOf(int bucket) {
    return hasRuns() ? runs.get(bucket) : List.of();
  }

  public static BucketPlan of(int buckets) {
    return new BucketPlan(buckets, buckets, null);
  }
}
