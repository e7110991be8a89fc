package dev.shardsort.support.timing;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** How contenders are timed against each other, by {@code compare} and by the benchmarks. */
public final class AlternatingRuns {
  private AlternatingRuns() {}

  /**
   * Which contender runs when: each once a round. Each round starts with the next of {@code
   * firsts}, since whoever runs first is at a disadvantage.
   */
  public static int[] order(int contenders, int rounds, int[] firsts) {
    return IntStream.range(0, rounds * contenders)
        .map(run -> (firsts[run / contenders % firsts.length] + run) % contenders)
        .toArray();
  }

  public static <T> double median(List<T> runs, ToDoubleFunction<T> figure) {
    double[] values = runs.stream().mapToDouble(figure).sorted().toArray();
    return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
  }
}
