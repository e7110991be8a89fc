package dev.shardsort.job;

import dev.shardsort.algorithm.Merge;
import dev.shardsort.input.RecordReader;
import dev.shardsort.input.Source;
import dev.shardsort.input.Spooler;
import dev.shardsort.record.Anomalies;
import dev.shardsort.record.OutputFilter;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteWriter;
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
public final class TopNFilter {
  /** What a kept record costs beside its bytes. */
  private static final int OVERHEAD_BYTES = 128;

  private final SortSpec spec;
  private final MemoryBudget budget;
  private final ByteWriter out;
  private final NavigableMap<Rank, Kept> kept;
  private long keptBytes;
  private long seen;
  private long seenBytes;
  private long respelled;
  private boolean passing;

  /** With one record per key all numbers are 0, so that equal keys meet. */
  private record Rank(byte[] key, long number) {}

  private static final class Kept {
    private final byte[] record;
    private final int spelling;
    private long copies = 1;
    private long respelled;

    Kept(RecordReader reader) {
      this.record = reader.copyRecord();
      this.spelling = reader.spelling();
    }
  }

  private TopNFilter(SortSpec spec, MemoryBudget budget, ByteWriter out) {
    this.spec = spec;
    this.budget = budget;
    this.out = out;
    Comparator<Rank> byKey = Comparator.comparing(Rank::key, spec.ordering()::compare);
    this.kept = new TreeMap<>(byKey.thenComparingLong(Rank::number));
  }

  /** A source that sorts to the same first N records as the given ones, and what those held. */
  public record Filtered(Source source, Merge.Totals read) {}

  public static Filtered filter(List<Source> sources, Spooler spooler, Anomalies anomalies) {
    SortSpec spec = spooler.spec();
    MemoryBudget budget = spooler.budget();
    PageStore store = spooler.store();
    Cancellation cancellation = spooler.cancellation();
    Tape tape = new Tape(store);
    TopNFilter filter = new TopNFilter(spec, budget, tape.writer(cancellation));
    for (Source source : sources) {
      try (RecordReader stream = new RecordReader(source, spec, budget, anomalies)) {
        while (stream.advance()) {
          if (filter.seen++ % PageStore.PAGE_BYTES == 0) {
            cancellation.check();
            store.makeRoom(0);
          }
          filter.seenBytes += stream.recordLength();
          filter.offer(stream);
        }
      }
    }
    filter.flush();
    filter.out.finish();
    anomalies.addRespelledDuplicates(filter.respelled);
    return new Filtered(
        new Source.OfBytes("the selected records", tape),
        new Merge.Totals(filter.seen, filter.seenBytes));
  }

  private void offer(RecordReader stream) {
    OutputFilter filter = spec.filter();
    if (passing) {
      stream.writeRecord(out);
      return;
    }
    if (kept.size() == filter.limit()
        && (kept.isEmpty()
            || stream.compareKey(kept.lastKey().key)
                >= (filter.counts() || spec.ordering().hasSpelling() ? 1 : 0))) {
      return;
    }
    Rank rank = new Rank(stream.copyKey(), filter.onePerKey() ? 0 : seen);
    Kept earlier = kept.putIfAbsent(rank, new Kept(stream));
    if (earlier != null) {
      earlier.respelled += stream.spelling() != earlier.spelling ? 1 : 0;
      earlier.copies += filter.counts() ? 1 : 0;
      return;
    }
    keptBytes += OVERHEAD_BYTES + (long) rank.key.length + stream.recordLength();
    if (kept.size() > filter.limit()) {
      Map.Entry<Rank, Kept> greatest = kept.pollLastEntry();
      keptBytes -=
          OVERHEAD_BYTES + (long) greatest.getKey().key.length + greatest.getValue().record.length;
    }
    if (keptBytes > budget.workBytes()) {
      flush();
      passing = true;
    }
  }

  /** Equal keys go out in their input order, and before any that are passed on later. */
  private void flush() {
    for (Kept each : kept.values()) {
      respelled += each.respelled;
      for (long copy = 0; copy < each.copies; copy++) {
        out.write(each.record, 0, each.record.length);
      }
    }
    kept.clear();
  }
}
