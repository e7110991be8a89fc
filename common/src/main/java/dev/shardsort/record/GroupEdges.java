package dev.shardsort.record;

/**
 * The records that a bucket's groups have in other buckets. Without {@code --per}, all records are
 * one group.
 *
 * @param before those of its first group, in earlier buckets
 * @param after those of its last group, in later buckets
 */
public record GroupEdges(long before, long after) {
  public static final GroupEdges NONE = new GroupEdges(0, 0);
}
