package dev.shardsort.worker;

import dev.shardsort.SortException;
import dev.shardsort.algorithm.Merge;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.record.ReadStatistics;
import java.util.List;

/** What came of a {@link Task}. */
public sealed interface TaskResult {
  record ShardSorted(long records, ReadStatistics readStatistics) implements TaskResult {}

  record ShardsSampled(List<TaggedKey<byte[]>> keys) implements TaskResult {}

  record ShardsSplit(List<ShardCuts> cuts) implements TaskResult {}

  record BucketMerged(Merge.Totals totals) implements TaskResult {}

  /** The input has a record that no attempt could sort. */
  record BadRecord(long position, String problem) implements TaskResult {}

  /** Blocks could not be had from the worker that holds them. */
  record HolderFailed(String holder, String message) implements TaskResult {}

  /** Failures travel as a kind and a text, never as exceptions. */
  record Failed(SortException.Kind kind, String message) implements TaskResult {}
}
