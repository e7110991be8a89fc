package dev.shardsort.bench;

import java.util.List;

/**
 * One table of results. All commands that read the same input must write the same output.
 *
 * @param programs the timed commands; ratios are taken to the first
 * @param oracles commands that run once, untimed, to supply the right output
 */
record Comparison(String title, List<SortProgram> programs, List<SortProgram> oracles) {
  static Comparison of(String title, SortProgram... programs) {
    return new Comparison(title, List.of(programs), List.of());
  }
}
