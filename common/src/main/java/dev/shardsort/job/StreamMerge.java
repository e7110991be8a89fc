package dev.shardsort.job;

import dev.shardsort.algorithm.FilteredWriter;
import dev.shardsort.algorithm.Merge;
import dev.shardsort.input.MergeInput;
import dev.shardsort.input.RecordReader;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.Anomalies;
import dev.shardsort.record.OutputFilter;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;

/**
 * {@code -m}: merges sources as they are read. It always takes the least of their next records, so
 * sources that are not sorted come out as they do from GNU sort.
 */
record StreamMerge(
    SortSpec spec,
    MemoryBudget budget,
    PageStore store,
    Anomalies anomalies,
    Cancellation cancellation) {
  /** Each source takes a buffer. More are merged in groups first. */
  static final int MAX_WAYS = 64;

  private static final int OUTPUT_BUFFER_BYTES = 1 << 16;

  /** Is asked before each source but the first is opened. */
  @FunctionalInterface
  interface Grouping {
    Grouping BY_NUMBER = source -> source % MAX_WAYS == 0;

    /** Whether those that are open must first be merged to a tape, and closed. */
    boolean endsBefore(int source);
  }

  private record NextRecord(MergeInput input, int rank) {}

  /** Returns how much was read. */
  Merge.Totals run(List<Source> sources, Grouping grouping, ByteSink output) {
    long shareBytes = budget.workBytes() / Math.max(1, Math.min(MAX_WAYS, sources.size()));
    List<Source> groups = new ArrayList<>();
    List<MergeInput> open = new ArrayList<>();
    try {
      for (int i = 0; i < sources.size(); i++) {
        if (i > 0 && grouping.endsBefore(i)) {
          groups.add(mergeToTape(open));
        }
        // A look at a table leaves megabytes of garbage.
        store.makeRoom(0);
        RecordReader reader = new RecordReader(sources.get(i), spec, budget, anomalies);
        open.add(new MergeInput(reader, spec.ordering(), shareBytes, store, cancellation));
      }
      if (groups.isEmpty()) {
        return merge(
            open, spec.filter(), new ByteWriter(cancellation.guard(output), OUTPUT_BUFFER_BYTES));
      }
      groups.add(mergeToTape(open));
    } finally {
      open.forEach(MergeInput::close);
    }
    // Their invalid cells have been counted.
    return new StreamMerge(spec, budget, store, new Anomalies(), cancellation)
        .run(groups, Grouping.BY_NUMBER, output);
  }

  private Source mergeToTape(List<MergeInput> open) {
    Tape tape = new Tape(store);
    merge(open, OutputFilter.ALL, tape.writer(cancellation));
    open.forEach(MergeInput::close);
    open.clear();
    return new Source.OfBytes("the merged inputs", tape);
  }

  private Merge.Totals merge(List<MergeInput> inputs, OutputFilter filter, ByteWriter out) {
    PriorityQueue<NextRecord> queue = new PriorityQueue<>(StreamMerge::compare);
    for (int rank = 0; rank < inputs.size(); rank++) {
      if (inputs.get(rank).advance()) {
        queue.add(new NextRecord(inputs.get(rank), rank));
      }
    }
    FilteredWriter emitter = new FilteredWriter(spec, filter, out, store);
    byte[] lastKey = null;
    while (!queue.isEmpty() && !emitter.isSatisfied()) {
      NextRecord least = queue.remove();
      boolean repeats = lastKey != null && least.input.compareKey(lastKey) == 0;
      lastKey = filter.onePerKey() && !repeats ? least.input.copyKey() : lastKey;
      emitter.add(least.input.record(), repeats);
      if (least.input.advance()) {
        queue.add(least);
      }
    }
    return emitter.finish();
  }

  private static int compare(NextRecord a, NextRecord b) {
    int order = a.input.compareKey(b.input);
    return order != 0 ? order : a.rank - b.rank;
  }
}
