package dev.shardsort.bench;

import dev.shardsort.support.timing.AlternatingRuns;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalLong;

/** The timed runs of one contender, of which there is at least one. */
record Result(String name, List<Run> runs) {
  double medianSeconds() {
    return AlternatingRuns.median(runs, Run::seconds);
  }

  double medianUserSeconds() {
    return AlternatingRuns.median(runs, Run::userSeconds);
  }

  DoubleSummaryStatistics seconds() {
    return runs.stream().mapToDouble(Run::seconds).summaryStatistics();
  }

  /** The highest of any run, since a memory limit has to hold every time. */
  OptionalLong peakResidentBytes() {
    return runs.stream().flatMapToLong(run -> run.peakResidentBytes().stream()).max();
  }
}
