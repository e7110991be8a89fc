package dev.shardsort.worker;

import dev.shardsort.SortException;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.algorithm.TaskTotals;
import dev.shardsort.input.RunIndex;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.output.Fragment;
import dev.shardsort.record.Amount;
import java.util.List;

/** What came of a {@link Task}. */
public sealed interface TaskResult {
  record ShardSorted(Amount size, TaskTotals totals) implements TaskResult {}

  record ShardsSampled(List<TaggedKey<byte[]>> keys) implements TaskResult {}

  record ShardsSplit(List<ShardCuts> cuts) implements TaskResult {}

  record BucketMerged(TaskTotals totals, Fragment fragment) implements TaskResult {}

  /** The size of what a piece decompresses to, and its last bytes. */
  record PieceUnpacked(long length, byte[] tail) implements TaskResult {}

  record RunIndexed(RunIndex index) implements TaskResult {}

  /** The answer to a scan or to searches, or a checksum. */
  record Numbers(long[] values) implements TaskResult {}

  /** The input has a record that no attempt could sort. */
  record BadRecord(long place, String problem) implements TaskResult {}

  /** Blocks could not be had from the worker that holds them. */
  record HolderFailed(String holder, String message) implements TaskResult {}

  /** Failures travel as a kind and a text, never as exceptions. */
  record Failed(SortException.Kind kind, String message) implements TaskResult {}
}
