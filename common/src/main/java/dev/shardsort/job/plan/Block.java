package dev.shardsort.job.plan;

/** X_{k,j}: the range of shard k's tape that belongs to one bucket. */
public record Block(int shard, long from, long to) {
  public long length() {
    return to - from;
  }
}
