package dev.shardsort.job.plan;

import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.storage.Tape;

/**
 * X_{k,j}: the range of shard k's tape that belongs to one bucket. Its first and last entries may
 * have copies that belong to the neighbouring buckets.
 */
public record Block(int shard, long from, long to, int skippedCopies, int droppedCopies) {
  public long length() {
    return to - from;
  }

  /** Its entries, which start at an offset of some tape. */
  public RunSlice on(Tape tape, long offset) {
    return new RunSlice(tape, offset, offset + length(), skippedCopies, droppedCopies);
  }
}
