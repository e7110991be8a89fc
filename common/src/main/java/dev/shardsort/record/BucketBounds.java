package dev.shardsort.record;

import org.jspecify.annotations.Nullable;

/**
 * Where a bucket lies among the sorted records, before any reducer has seen them.
 *
 * @param before the records before its first
 * @param parts those that it writes, if the output is in even parts
 */
public record BucketBounds(Amount before, GroupEdges edges, EvenParts.@Nullable Range parts) {
  public static final BucketBounds ALL = new BucketBounds(Amount.NONE, GroupEdges.NONE, null);
}
