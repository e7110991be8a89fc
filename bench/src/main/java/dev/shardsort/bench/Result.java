package dev.shardsort.bench;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.ToDoubleFunction;

/** The timed runs of one contender, of which there is at least one. */
record Result(String name, List<Run> runs) {
  double medianSeconds() {
    return median(Run::seconds);
  }

  double medianUserSeconds() {
    return median(Run::userSeconds);
  }

  private double median(ToDoubleFunction<Run> time) {
    double[] seconds = runs.stream().mapToDouble(time).sorted().toArray();
    return (seconds[(seconds.length - 1) / 2] + seconds[seconds.length / 2]) / 2;
  }

  DoubleSummaryStatistics seconds() {
    return runs.stream().mapToDouble(Run::seconds).summaryStatistics();
  }

  /** The highest of any run, since a memory limit has to hold every time. */
  OptionalLong peakResidentBytes() {
    return runs.stream().flatMapToLong(run -> run.peakResidentBytes().stream()).max();
  }
}
