package dev.shardsort.bench;

import java.util.List;
import java.util.stream.Stream;

/**
 * One table of results. All commands that read the same input must write the same output.
 *
 * @param programs the timed commands; ratios are taken to the first
 * @param oracles commands that run once, untimed, to supply the right output
 * @param warmUps untimed rounds, of which a cluster needs several to compile its code
 * @param coresPerNode what each node of the programs' clusters is held to in the timed rounds
 */
record Comparison(
    String title,
    List<SortProgram> programs,
    List<SortProgram> oracles,
    int warmUps,
    double coresPerNode) {
  Comparison(String title, List<SortProgram> programs, List<SortProgram> oracles) {
    this(title, programs, oracles, 1, 1);
  }

  static Comparison of(String title, SortProgram... programs) {
    return new Comparison(title, List.of(programs), List.of());
  }

  /** shardsort, its peers, and others beside them. */
  static Comparison of(
      String title, SortProgram ours, List<SortProgram> peers, SortProgram... others) {
    return new Comparison(
        title,
        Stream.of(List.of(ours), peers, List.of(others)).flatMap(List::stream).toList(),
        List.of());
  }

  /** Accepts any order of rows that tie in these cells, so no peer needs an extra key. */
  Comparison orderingOnly(Integer... cells) {
    return new Comparison(
        title,
        programs.stream().map(program -> program.orderingOnly(List.of(cells))).toList(),
        oracles);
  }
}
