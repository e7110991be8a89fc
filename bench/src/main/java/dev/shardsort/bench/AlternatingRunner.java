package dev.shardsort.bench;

import dev.shardsort.support.timing.AlternatingRuns;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Runs contenders in alternation, so that a slow spell of the machine hits them all. They take
 * turns at going first. An untimed first round warms the page cache. The output of every run is
 * checked.
 */
record AlternatingRunner(Timer timer, int rounds) {

  List<Result> run(Comparison comparison) throws IOException {
    OutputCheck check = new OutputCheck();
    runEach(comparison.oracles(), check);
    List<SortProgram> programs = comparison.programs();
    for (int round = 0; round < comparison.warmUps(); round++) {
      runEach(programs, check);
    }
    List<Result> results =
        programs.stream().map(program -> new Result(program.name(), new ArrayList<>())).toList();
    List<CpuQuota> quotas = new ArrayList<>();
    try {
      for (Process node : programs.stream().flatMap(program -> program.nodes().stream()).toList()) {
        quotas.add(new CpuQuota(node.pid(), comparison.coresPerNode()));
      }
      for (int next :
          AlternatingRuns.order(
              programs.size(), rounds, IntStream.range(0, programs.size()).toArray())) {
        results.get(next).runs().add(runChecked(programs.get(next), check));
      }
    } finally {
      quotas.forEach(CpuQuota::close);
    }
    return results;
  }

  private void runEach(List<SortProgram> programs, OutputCheck check) throws IOException {
    for (SortProgram program : programs) {
      runChecked(program, check);
    }
  }

  private Run runChecked(SortProgram program, OutputCheck check) throws IOException {
    Run run = timer.time(program);
    check.verify(program, run.outputDigest());
    return run;
  }

  interface Timer {
    Run time(SortProgram program) throws IOException;
  }
}
