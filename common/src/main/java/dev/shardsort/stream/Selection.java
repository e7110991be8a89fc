package dev.shardsort.stream;

import dev.shardsort.io.Misfits;
import dev.shardsort.io.Source;
import dev.shardsort.io.Spooler;
import dev.shardsort.step.Emission;
import dev.shardsort.step.Merge;
import dev.shardsort.step.Recipe;
import dev.shardsort.storage.Budget;
import dev.shardsort.storage.ByteWriter;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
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
public final class Selection {
  /** What a kept record costs beside its bytes. */
  private static final int OVERHEAD_BYTES = 128;

  private final Recipe recipe;
  private final Budget budget;
  private final ByteWriter out;
  private final NavigableMap<Rank, Kept> kept;
  private long keptBytes;
  private long seen;
  private long seenBytes;
  private boolean passing;

  /** With one record per key all numbers are 0, so that equal keys meet. */
  private record Rank(byte[] key, long number) {}

  private static final class Kept {
    private final byte[] record;
    private long copies = 1;

    Kept(byte[] record) {
      this.record = record;
    }
  }

  private Selection(Recipe recipe, Budget budget, ByteWriter out) {
    this.recipe = recipe;
    this.budget = budget;
    this.out = out;
    Comparator<Rank> byKey = Comparator.comparing(Rank::key, recipe.ordering()::compare);
    this.kept = new TreeMap<>(byKey.thenComparingLong(Rank::number));
  }

  /** A source that sorts to the same first N records as the given ones, and what those held. */
  public record Thinned(Source source, Merge.Totals read) {}

  public static Thinned thinOut(List<Source> sources, Spooler spooler, Misfits misfits) {
    Recipe recipe = spooler.recipe();
    Budget budget = spooler.budget();
    PageStore store = spooler.store();
    Cancellation cancellation = spooler.cancellation();
    Tape tape = new Tape(store);
    Selection selection = new Selection(recipe, budget, tape.writer(cancellation));
    for (Source source : sources) {
      try (RecordStream stream = new RecordStream(source, recipe, budget, misfits)) {
        while (stream.advance()) {
          if (selection.seen++ % PageStore.PAGE_BYTES == 0) {
            cancellation.check();
            store.makeRoom(0);
          }
          selection.seenBytes += stream.recordLength();
          selection.offer(stream);
        }
      }
    }
    selection.flush();
    selection.out.finish();
    return new Thinned(
        new Source.OfBytes("the selected records", tape),
        new Merge.Totals(selection.seen, selection.seenBytes));
  }

  private void offer(RecordStream stream) {
    Emission emission = recipe.emission();
    if (passing) {
      stream.writeRecord(out);
      return;
    }
    if (kept.size() == emission.limit()
        && (kept.isEmpty()
            || stream.compareKey(kept.lastKey().key) >= (emission.counts() ? 1 : 0))) {
      return;
    }
    Rank rank = new Rank(stream.copyKey(), emission.onePerKey() ? 0 : seen);
    Kept earlier = kept.putIfAbsent(rank, new Kept(stream.copyRecord()));
    if (earlier != null) {
      earlier.copies += emission.counts() ? 1 : 0;
      return;
    }
    keptBytes += OVERHEAD_BYTES + (long) rank.key.length + stream.recordLength();
    if (kept.size() > emission.limit()) {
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
      for (long copy = 0; copy < each.copies; copy++) {
        out.write(each.record, 0, each.record.length);
      }
    }
    kept.clear();
  }
}
