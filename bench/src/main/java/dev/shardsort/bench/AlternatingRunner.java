package dev.shardsort.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs contenders in alternation, so that a slow spell of the machine hits them all. An untimed
 * first round warms the page cache. The output of every run is checked.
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
      for (int round = 0; round < rounds; round++) {
        List<Run> runs = runEach(programs, check);
        for (int i = 0; i < runs.size(); i++) {
          results.get(i).runs().add(runs.get(i));
        }
      }
    } finally {
      quotas.forEach(CpuQuota::close);
    }
    return results;
  }

  private List<Run> runEach(List<SortProgram> programs, OutputCheck check) throws IOException {
    List<Run> runs = new ArrayList<>();
    for (SortProgram program : programs) {
      Run run = timer.time(program);
      check.verify(program, run.outputDigest());
      runs.add(run);
    }
    return runs;
  }

  interface Timer {
    Run time(SortProgram program) throws IOException;
  }
}
