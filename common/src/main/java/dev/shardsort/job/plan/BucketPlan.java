package dev.shardsort.job.plan;

import dev.shardsort.record.EvenParts;
import org.jspecify.annotations.Nullable;

/**
 * How the sorted records are divided for step 5.
 *
 * @param ranges into how many the splitters cut them. Usually each is a bucket.
 * @param parts if the output is in even parts: those. A bucket is then some whole parts, and merges
 *     the ranges that have any of their records.
 */
public record BucketPlan(int ranges, int buckets, @Nullable EvenParts parts) {
  public static BucketPlan of(int buckets) {
    return new BucketPlan(buckets, buckets, null);
  }
}
