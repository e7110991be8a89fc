package dev.shardsort.algorithm;

import dev.shardsort.algorithm.run.LoserTree;
import dev.shardsort.algorithm.run.RunMerger;
import dev.shardsort.algorithm.run.RunSlice;
import dev.shardsort.record.Amount;
import dev.shardsort.record.BucketBounds;
import dev.shardsort.record.EvenParts;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.RecordCursor;
import dev.shardsort.record.SortSpec;
import dev.shardsort.reduce.DuplicateAudit;
import dev.shardsort.reduce.Reducer;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.InputBytes;
import dev.shardsort.split.InputSplit;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * Step 5: merges the blocks X_{k,j} of all shards into the bucket Y_j. The bucket's writer pulls
 * the records through the job's reducer.
 *
 * @param onProgress is told now and then how many more bytes have been merged
 */
public record Merge(
    SortSpec spec, Reducer reducer, JobResources resources, LongConsumer onProgress) {
  /** The blocks are in the order of their shards. */
  public TaskTotals blocks(
      List<RunSlice> blocks,
      BucketBounds bounds,
      Consumer<RecordCursor> writer,
      Cancellation cancellation) {
    try (RunMerger merger =
        new RunMerger(spec.ordering(), resources, /* trustsOrder= */ true, cancellation)) {
      return write(merger.open(blocks, onProgress), bounds, writer, () -> {});
    }
  }

  /** {@code -m}: the runs are given, as splits. */
  public TaskTotals givenRuns(
      List<InputSplit> splits,
      InputBytes input,
      Consumer<RecordCursor> writer,
      Cancellation cancellation) {
    try (RunMerger merger =
            new RunMerger(spec.ordering(), resources, /* trustsOrder= */ false, cancellation);
        GivenRuns runs = new GivenRuns(spec, resources, cancellation)) {
      TaskTotals totals =
          write(
              merger.open(runs.open(splits, input, merger), onProgress),
              BucketBounds.ALL,
              writer,
              runs::stop);
      return totals.plus(TaskTotals.ofReading(runs.finish(), Amount.NONE));
    }
  }

  private TaskTotals write(
      LoserTree sorted, BucketBounds bounds, Consumer<RecordCursor> writer, Runnable onWritten) {
    RecordCursor selected = reducer.select(sorted, bounds.edges(), resources.store());
    DuplicateAudit audit = new DuplicateAudit(selected, spec.ordering());
    RecordCursor kept =
        reducer.reduce(spec.ordering().hasSpelling() ? audit : selected, resources.store());
    EvenParts.Range parts = bounds.parts();
    PartCursor inParts = parts == null ? null : new PartCursor(kept, parts, bounds.before());
    RecordCursor written = inParts == null ? kept : inParts;
    writer.accept(written);
    if (written.next()) {
      throw new IllegalStateException("a writer has left records");
    }
    onWritten.run();
    if (inParts != null) {
      return new TaskTotals(ReadStatistics.NONE, Amount.NONE, inParts.passed(), audit.result());
    }
    Amount merged = sorted.passed();
    sorted.skipRest();
    return new TaskTotals(
        ReadStatistics.NONE, sorted.passed().minus(merged), merged, audit.result());
  }
}
