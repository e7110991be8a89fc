package dev.shardsort.worker;

import dev.shardsort.SortException;
import dev.shardsort.algorithm.Merge;
import dev.shardsort.algorithm.TaggedKey;
import dev.shardsort.job.RangeReader;
import dev.shardsort.job.plan.ShardCuts;
import dev.shardsort.manifest.Part;
import dev.shardsort.record.ReadStatistics;
import java.util.List;

/** What came of a {@link Task}. */
public sealed interface TaskResult {
  record ShardSorted(long records, ReadStatistics readStatistics) implements TaskResult {}

  record ShardsSampled(List<TaggedKey<byte[]>> keys) implements TaskResult {}

  record ShardsSplit(List<ShardCuts> cuts) implements TaskResult {}

  record BucketMerged(Merge.Totals totals, Written written) implements TaskResult {}

  /** The size of what a piece decompresses to, and its last bytes. */
  record PieceUnpacked(long length, byte[] tail) implements TaskResult {}

  /** The answer to a scan, or a checksum. */
  record Numbers(long[] values) implements TaskResult {}

  /** A task that streams through ranges of the input has come to their end. */
  record RangesRead(RangeReader.Read read, Written written) implements TaskResult {}

  /** What a cluster worker has made of a bucket: so many bytes, and perhaps these parts. */
  record Written(long bytes, List<Part> parts) {
    /** For a worker of the job's own process, whose output needs no account. */
    public static final Written IN_PLACE = new Written(0, List.of());
  }

  /** The input has a record that no attempt could sort. */
  record BadRecord(long position, String problem) implements TaskResult {}

  /** Blocks could not be had from the worker that holds them. */
  record HolderFailed(String holder, String message) implements TaskResult {}

  /** Failures travel as a kind and a text, never as exceptions. */
  record Failed(SortException.Kind kind, String message) implements TaskResult {}
}
