package dev.shardsort.job;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.ReadAheadSource;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryBudget;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongSupplier;

/** Decides which of a job's sources {@code -m} has open at once, by descriptors and by memory. */
final class MergeGroups {
  /** What the JVM may still need for its jars, and the job for its output and its spills. */
  private static final int SPARE_DESCRIPTORS = 16;

  private final List<JobSource> sources;
  private final BitSet pipes = new BitSet();
  private final int ways;

  MergeGroups(List<JobSource> sources) {
    this.sources = sources;
    for (int i = 0; i < sources.size(); i++) {
      pipes.set(i, !sources.get(i).isRepeatable());
    }
    this.ways = ways(pipes.cardinality());
  }

  /** The sources, with the pipes of each group read ahead together. */
  List<Source> readingAhead() {
    List<Source> all = new ArrayList<>();
    for (int from = 0; from < sources.size(); from += ways) {
      all.addAll(
          ReadAheadSource.together(sources.subList(from, Math.min(sources.size(), from + ways))));
    }
    return all;
  }

  /**
   * Also ends a group when its sources take all of the budget that is not for pages.
   *
   * @param claimedBytes all memory that opening sources has taken so far
   */
  StreamMerge.Grouping within(MemoryBudget budget, LongSupplier claimedBytes) {
    return new StreamMerge.Grouping() {
      private long earlierGroupsBytes;

      @Override
      public boolean endsBefore(int source) {
        long claimed = claimedBytes.getAsLong();
        boolean ends =
            source % ways == 0
                || (claimed - earlierGroupsBytes >= budget.totalBytes() - budget.pageBytes()
                    && !isBetweenPipes(source));
        earlierGroupsBytes = ends ? claimed : earlierGroupsBytes;
        return ends;
      }
    };
  }

  /**
   * One program may write to all pipes in turn, and would wait for ever on one that is not read.
   */
  private boolean isBetweenPipes(int source) {
    int from = source - source % ways;
    return !pipes.get(from, source).isEmpty() && !pipes.get(source, from + ways).isEmpty();
  }

  /** Only pipes hold a descriptor. */
  private static int ways(int pipes) {
    if (pipes > 2
        && ManagementFactory.getOperatingSystemMXBean()
            instanceof UnixOperatingSystemMXBean system) {
      long free =
          system.getMaxFileDescriptorCount()
              - system.getOpenFileDescriptorCount()
              - SPARE_DESCRIPTORS;
      return pipes <= free
          ? StreamMerge.MAX_WAYS
          : (int) Math.max(2, Math.min(StreamMerge.MAX_WAYS, free));
    }
    return StreamMerge.MAX_WAYS;
  }
}
