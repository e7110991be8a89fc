package dev.shardsort.job;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.shardsort.algorithm.FilteredWriter;
import dev.shardsort.algorithm.Merge;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.ReadAheadSource;
import dev.shardsort.input.RecordReader;
import dev.shardsort.input.Source;
import dev.shardsort.record.Anomalies;
import dev.shardsort.record.OutputFilter;
import dev.shardsort.record.SortSpec;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import java.lang.management.ManagementFactory;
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
  /** Each source takes a buffer, and an archive a window. More are merged in groups first. */
  static final int MAX_WAYS = 64;

  /** What the JVM may still need for its jars, and the job for its output and its spills. */
  private static final int SPARE_DESCRIPTORS = 16;

  private static final int OUTPUT_BUFFER_BYTES = 1 << 16;

  private record NextRecord(RecordReader stream, int rank) {}

  /** How many of these to merge at once. Only pipes hold a descriptor. */
  static int ways(List<JobSource> sources) {
    long pipes = sources.stream().filter(source -> !source.isRepeatable()).count();
    if (pipes > 2
        && ManagementFactory.getOperatingSystemMXBean()
            instanceof UnixOperatingSystemMXBean system) {
      long free =
          system.getMaxFileDescriptorCount()
              - system.getOpenFileDescriptorCount()
              - SPARE_DESCRIPTORS;
      return pipes <= free ? MAX_WAYS : (int) Math.max(2, Math.min(MAX_WAYS, free));
    }
    return MAX_WAYS;
  }

  /** The sources, with the pipes of each group read ahead together. */
  static List<Source> readingAhead(List<JobSource> sources, int ways) {
    List<Source> all = new ArrayList<>();
    for (int from = 0; from < sources.size(); from += ways) {
      all.addAll(
          ReadAheadSource.together(sources.subList(from, Math.min(sources.size(), from + ways))));
    }
    return all;
  }

  /** Returns how much was read. */
  Merge.Totals run(List<Source> sources, int ways, ByteSink output) {
    if (sources.size() <= ways) {
      return merge(
          sources, spec.filter(), new ByteWriter(cancellation.guard(output), OUTPUT_BUFFER_BYTES));
    }
    List<Source> groups = new ArrayList<>();
    for (int from = 0; from < sources.size(); from += ways) {
      List<Source> group = sources.subList(from, Math.min(sources.size(), from + ways));
      Tape tape = new Tape(store);
      merge(group, OutputFilter.ALL, tape.writer(cancellation));
      groups.add(new Source.OfBytes(group.get(0).name(), tape));
    }
    // Their invalid cells have been counted.
    return new StreamMerge(spec, budget, store, new Anomalies(), cancellation)
        .run(groups, MAX_WAYS, output);
  }

  private Merge.Totals merge(List<Source> sources, OutputFilter filter, ByteWriter out) {
    List<RecordReader> streams = new ArrayList<>();
    try {
      PriorityQueue<NextRecord> queue = new PriorityQueue<>(StreamMerge::compare);
      for (Source source : sources) {
        RecordReader stream = new RecordReader(source, spec, budget, anomalies);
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
