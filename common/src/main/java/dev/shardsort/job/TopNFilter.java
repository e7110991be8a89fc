package dev.shardsort.job;

import dev.shardsort.algorithm.Merge;
import dev.shardsort.input.RecordReader;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.Anomalies;
import dev.shardsort.record.OutputFilter;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * {@code --limit}: reads the input once, and keeps only the records that can be among the first N.
 * The sort then runs on those. If N records outgrow the memory, the rest of the input is passed on
 * as it is, and the sort does the whole work.
 */
final class TopNFilter {
  /** What a kept record costs beside its bytes. */
  private static final int OVERHEAD_BYTES = 128;

  private final SortSpec spec;
  private final MemoryBudget budget;
  private final PageStore store;
  private final Cancellation cancellation;
  private final ByteSink out;
  private final NavigableMap<Rank, byte[]> kept;
  private long keptBytes;
  private long seen;
  private long seenBytes;
  private boolean passing;

  /** With one record per key all numbers are 0, so that equal keys meet. */
  private record Rank(byte[] key, long number) {}

  TopNFilter(
      SortSpec spec,
      MemoryBudget budget,
      PageStore store,
      Cancellation cancellation,
      ByteSink out) {
    this.store = store;
    this.cancellation = cancellation;
    this.spec = spec;
    this.budget = budget;
    this.out = out;
    Comparator<Rank> byKey = Comparator.comparing(Rank::key, spec.ordering()::compare);
    this.kept = new TreeMap<>(byKey.thenComparingLong(Rank::number));
  }

  /**
   * Writes records that sort to the same first N as those of the sources, and returns what was
   * read.
   */
  Merge.Totals run(List<Source> sources, Anomalies anomalies) {
    for (Source source : sources) {
      try (RecordReader stream = new RecordReader(source, spec, budget, anomalies)) {
        while (stream.advance()) {
          if (seen++ % PageStore.PAGE_BYTES == 0) {
            cancellation.check();
            store.makeRoom(0);
          }
          seenBytes += stream.recordLength();
          offer(stream);
        }
      }
    }
    flush();
    out.finish();
    return new Merge.Totals(seen, seenBytes);
  }

  private void offer(RecordReader stream) {
    OutputFilter filter = spec.filter();
    if (passing) {
      stream.writeRecord(out);
      return;
    }
    if (kept.size() == filter.limit()
        && (kept.isEmpty() || stream.compareKey(kept.lastKey().key) >= 0)) {
      return;
    }
    Rank rank = new Rank(stream.copyKey(), filter.onePerKey() ? 0 : seen);
    if (kept.putIfAbsent(rank, stream.copyRecord()) != null) {
      return;
    }
    keptBytes += OVERHEAD_BYTES + (long) rank.key.length + stream.recordLength();
    if (kept.size() > filter.limit()) {
      Map.Entry<Rank, byte[]> greatest = kept.pollLastEntry();
      keptBytes -=
          OVERHEAD_BYTES + (long) greatest.getKey().key.length + greatest.getValue().length;
    }
    if (keptBytes > budget.workBytes()) {
      flush();
      passing = true;
    }
  }

  /** Equal keys go out in their input order, and before any that are passed on later. */
  private void flush() {
    kept.values().forEach(out::write);
    kept.clear();
  }
}
