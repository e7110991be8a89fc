package dev.shardsort.job;

import dev.shardsort.algorithm.FilteredWriter;
import dev.shardsort.algorithm.Merge;
import dev.shardsort.input.RecordReader;
import dev.shardsort.input.Source;
import dev.shardsort.record.InvalidCells;
import dev.shardsort.record.OutputFilter;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.MemoryBudget;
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
public record StreamMerge(
    SortSpec spec,
    MemoryBudget budget,
    PageStore store,
    InvalidCells invalidCells,
    Cancellation cancellation) {
  /** Far below any limit on descriptors. More sources are merged in groups first. */
  private static final int MAX_OPEN = 64;

  private static final int OUTPUT_BUFFER_BYTES = 1 << 16;

  private record NextRecord(RecordReader stream, int rank) {}

  /** Returns how much was read. */
  public Merge.Totals run(List<Source> sources, ByteSink output) {
    if (sources.size() <= MAX_OPEN) {
      return merge(
          sources, spec.filter(), new ByteWriter(cancellation.guard(output), OUTPUT_BUFFER_BYTES));
    }
    List<Source> groups = new ArrayList<>();
    for (int from = 0; from < sources.size(); from += MAX_OPEN) {
      List<Source> group = sources.subList(from, Math.min(sources.size(), from + MAX_OPEN));
      Tape tape = new Tape(store);
      merge(group, OutputFilter.ALL, tape.writer(cancellation));
      groups.add(new Source.OfBytes(group.get(0).name(), tape));
    }
    // Their invalid cells have been counted.
    return new StreamMerge(spec, budget, store, new InvalidCells(), cancellation)
        .run(groups, output);
  }

  private Merge.Totals merge(List<Source> sources, OutputFilter filter, ByteWriter out) {
    List<RecordReader> streams = new ArrayList<>();
    try {
      PriorityQueue<NextRecord> queue = new PriorityQueue<>(StreamMerge::compare);
      for (Source source : sources) {
        RecordReader stream = new RecordReader(source, spec, budget, invalidCells);
        streams.add(stream);
        if (stream.advance()) {
          queue.add(new NextRecord(stream, streams.size()));
        }
      }
      FilteredWriter emitter = new FilteredWriter(spec, filter, out, store);
      byte[] lastKey = null;
      while (!queue.isEmpty() && !emitter.isSatisfied()) {
        NextRecord least = queue.remove();
        boolean repeats = lastKey != null && least.stream.compareKey(lastKey) == 0;
        lastKey = filter.onePerKey() && !repeats ? least.stream.copyKey() : lastKey;
        emitter.add(least.stream, repeats);
        if (least.stream.advance()) {
          queue.add(least);
        }
      }
      return emitter.finish();
    } finally {
      streams.forEach(RecordReader::close);
    }
  }

  private static int compare(NextRecord a, NextRecord b) {
    int order = a.stream.compareKey(b.stream);
    return order != 0 ? order : a.rank - b.rank;
  }
}
