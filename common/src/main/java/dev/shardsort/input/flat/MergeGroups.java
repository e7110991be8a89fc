package dev.shardsort.input.flat;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.Source;
import dev.shardsort.resources.JobResources;
import dev.shardsort.split.InputSplit;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Decides which of a job's sources {@code -m} must have open at once, and which it cannot. */
final class MergeGroups {
  /** What the JVM may still need for its jars, and the job for its output and its spills. */
  private static final int SPARE_DESCRIPTORS = 16;

  private static final int MAX_WAYS = 64;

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
  List<Source> readingAhead(JobResources resources) {
    List<Source> all = new ArrayList<>();
    for (int from = 0; from < sources.size(); from += ways) {
      all.addAll(
          ReadAheadSource.together(
              sources.subList(from, Math.min(sources.size(), from + ways)), resources));
    }
    return all;
  }

  InputSplit.Opening opening(int source) {
    if (source % ways == 0) {
      return InputSplit.Opening.AFTER_EARLIER;
    }
    return isBetweenPipes(source) ? InputSplit.Opening.WITH_EARLIER : InputSplit.Opening.ANY_TIME;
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
      return pipes <= free ? MAX_WAYS : (int) Math.max(2, Math.min(MAX_WAYS, free));
    }
    return MAX_WAYS;
  }
}
