package dev.shardsort.cli.compare;

import dev.shardsort.SortReport;
import dev.shardsort.support.timing.AlternatingRuns;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** All runs of one variant, of which there is at least one. Its figures are medians. */
record VariantResults(Variant variant, List<TimedRun> runs) {
  /** Sorts the runs, quickest first. */
  VariantResults {
    runs = runs.stream().sorted(Comparator.comparingLong(TimedRun::wallMillis)).toList();
  }

  double millis() {
    return median(TimedRun::wallMillis);
  }

  double leastMillis() {
    return (double) runs.get(0).wallMillis();
  }

  double mostMillis() {
    return (double) runs.get(runs.size() - 1).wallMillis();
  }

  Map<String, Long> phaseMillis() {
    Map<String, Long> phases = new LinkedHashMap<>();
    for (String phase : runs.get(0).phaseMillis().keySet()) {
      phases.put(phase, Math.round(median(run -> run.phaseMillis().getOrDefault(phase, 0L))));
    }
    return phases;
  }

  /** The report of the run in the middle. */
  SortReport typical() {
    return runs.get((runs.size() - 1) / 2).report();
  }

  int threads() {
    return typical().workers().stream().mapToInt(SortReport.WorkerShare::threads).sum();
  }

  double median(ToDoubleFunction<TimedRun> figure) {
    return AlternatingRuns.median(runs, figure);
  }
}
