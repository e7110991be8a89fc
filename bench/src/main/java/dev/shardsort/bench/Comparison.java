package dev.shardsort.bench;

import java.util.List;

/**
 * One table of results. All commands that read the same input must write the same output.
 *
 * @param contenders the timed commands; ratios are taken to the first
 * @param oracles commands that run once, untimed, to supply the right output
 */
record Comparison(String title, List<Contender> contenders, List<Contender> oracles) {
  static Comparison of(String title, Contender... contenders) {
    return new Comparison(title, List.of(contenders), List.of());
  }
}
