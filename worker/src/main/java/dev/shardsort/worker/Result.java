package dev.shardsort.worker;

import dev.shardsort.SortException;
import dev.shardsort.job.Cuts;
import dev.shardsort.kernel.Notes;
import dev.shardsort.step.Merge;
import dev.shardsort.step.Tagged;
import java.util.List;

/** What came of a {@link Task}. */
public sealed interface Result {
  record ShardSorted(long records, Notes notes) implements Result {}

  record ShardsSampled(List<Tagged<byte[]>> keys) implements Result {}

  record ShardsSplit(List<Cuts> cuts) implements Result {}

  record BucketMerged(Merge.Totals totals) implements Result {}

  /** The input has a record that no attempt could sort. */
  record RecordRefused(long position, String problem) implements Result {}

  /** Blocks could not be had from the worker that holds them. */
  record HolderFailed(String holder, String message) implements Result {}

  /** Failures travel as a kind and a text, never as exceptions. */
  record Failed(SortException.Kind kind, String message) implements Result {}
}
