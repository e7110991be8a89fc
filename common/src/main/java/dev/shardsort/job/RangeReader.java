package dev.shardsort.job;

import dev.shardsort.SortException;
import dev.shardsort.algorithm.Merge;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.prefetch.Prefetcher;
import dev.shardsort.record.Anomalies;
import dev.shardsort.record.ReadStatistics;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The work that streams through a job's input, as a worker does it for some ranges of that. */
public record RangeReader(
    SortSpec spec,
    MemoryBudget budget,
    PageStore store,
    Prefetcher prefetcher,
    Cancellation cancellation) {
  /** How much was read, and what was noticed. */
  public record Read(Merge.Totals totals, ReadStatistics noticed) {}

  /** {@code --limit}: writes the records of a range that can be among the first N. */
  public Read select(ByteSource input, long from, long to, ByteSink out) {
    return read(
        anomalies ->
            new TopNFilter(spec, budget, store, cancellation, out)
                .run(List.of(range(input, from, to)), anomalies));
  }

  /** {@code -m}: merges the ranges between these boundaries. */
  public Read merge(ByteSource input, long[] boundaries, ByteSink out) {
    List<Source> ranges =
        IntStream.range(1, boundaries.length)
            .mapToObj(i -> range(input, boundaries[i - 1], boundaries[i]))
            .toList();
    return read(
        anomalies ->
            new StreamMerge(spec, budget, store, anomalies, cancellation)
                .run(ranges, StreamMerge.Grouping.BY_NUMBER, out));
  }

  /** Only the job's owner can turn a bad record's position into a file and a line. */
  private static Read read(Function<Anomalies, Merge.Totals> work) {
    Anomalies anomalies = new Anomalies();
    try {
      return new Read(work.apply(anomalies), anomalies.total());
    } catch (SortException e) {
      throw e.getCause() instanceof BadRecordException bad ? bad : e;
    }
  }

  private Source range(ByteSource input, long from, long to) {
    return new Source.OfBytes(
        "the input", prefetcher.open(input.slice(from, to)).expect(to - from), from);
  }
}
