package dev.shardsort.stream;

import dev.shardsort.io.Misfits;
import dev.shardsort.io.Source;
import dev.shardsort.step.Emission;
import dev.shardsort.step.Emitter;
import dev.shardsort.step.Merge;
import dev.shardsort.step.Recipe;
import dev.shardsort.storage.Budget;
import dev.shardsort.storage.ByteSink;
import dev.shardsort.storage.ByteWriter;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;

/**
 * {@code -m}: merges sources as they are read. It always takes the least of their next records, so
 * sources that are not sorted come out as they do from GNU sort.
 */
public record StreamMerge(
    Recipe recipe, Budget budget, PageStore store, Misfits misfits, Cancellation cancellation) {
  /** Far below any limit on descriptors. More sources are merged in groups first. */
  private static final int MAX_OPEN = 64;

  private static final int OUTPUT_BUFFER_BYTES = 1 << 16;

  private record Head(RecordStream stream, int rank) {}

  /** Returns how much was read. */
  public Merge.Totals run(List<Source> sources, ByteSink output) {
    if (sources.size() <= MAX_OPEN) {
      return merge(
          sources,
          recipe.emission(),
          new ByteWriter(cancellation.guard(output), OUTPUT_BUFFER_BYTES));
    }
    List<Source> groups = new ArrayList<>();
    for (int from = 0; from < sources.size(); from += MAX_OPEN) {
      List<Source> group = sources.subList(from, Math.min(sources.size(), from + MAX_OPEN));
      Tape tape = new Tape(store);
      merge(group, Emission.ALL, tape.writer(cancellation));
      groups.add(new Source.OfBytes(group.get(0).name(), tape));
    }
    // Their misfits have been counted.
    return new StreamMerge(recipe, budget, store, new Misfits(), cancellation).run(groups, output);
  }

  private Merge.Totals merge(List<Source> sources, Emission emission, ByteWriter out) {
    List<RecordStream> streams = new ArrayList<>();
    try {
      PriorityQueue<Head> heads = new PriorityQueue<>(StreamMerge::compare);
      for (Source source : sources) {
        RecordStream stream = new RecordStream(source, recipe, budget, misfits);
        streams.add(stream);
        if (stream.advance()) {
          heads.add(new Head(stream, streams.size()));
        }
      }
      Emitter emitter = new Emitter(recipe, emission, out, store);
      byte[] lastKey = null;
      while (!heads.isEmpty() && !emitter.isSatisfied()) {
        Head least = heads.remove();
        boolean repeats = lastKey != null && least.stream.compareKey(lastKey) == 0;
        lastKey = emission.onePerKey() && !repeats ? least.stream.copyKey() : lastKey;
        emitter.add(least.stream, repeats);
        if (least.stream.advance()) {
          heads.add(least);
        }
      }
      return emitter.finish();
    } finally {
      streams.forEach(RecordStream::close);
    }
  }

  private static int compare(Head a, Head b) {
    int order = a.stream.compareKey(b.stream);
    return order != 0 ? order : a.rank - b.rank;
  }
}
