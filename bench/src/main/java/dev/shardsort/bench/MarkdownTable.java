package dev.shardsort.bench;

import dev.shardsort.support.timing.AlternatingRuns;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Lays out results, with each median also as a multiple of the first row's. */
final class MarkdownTable {
  private static final double MEBIBYTE = 1 << 20;

  private MarkdownTable() {}

  static String render(String title, List<Result> results) {
    StringBuilder text = new StringBuilder("\n### " + title + "\n\n");
    text.append(
        "| Run | Median (s) | Range (s) | Time / first row | User CPU (s) | Peak memory (MiB) |\n");
    text.append("|---|--:|--:|--:|--:|--:|\n");
    double referenceSeconds = results.get(0).medianSeconds();
    for (Result result : results) {
      text.append(
          String.format(
              Locale.ROOT,
              "| %s | %.3f | %.3f to %.3f | %.2f | %s | %s |\n",
              result.name(),
              result.medianSeconds(),
              result.seconds().getMin(),
              result.seconds().getMax(),
              result.medianSeconds() / referenceSeconds,
              Double.isNaN(result.medianUserSeconds())
                  ? "n/a"
                  : String.format(Locale.ROOT, "%.2f", result.medianUserSeconds()),
              mebibytes(result.peakResidentBytes())));
    }
    return text + nodes(results);
  }

  /** A table of the medians of what a cluster's nodes used; empty without nodes. */
  private static String nodes(List<Result> results) {
    StringBuilder rows = new StringBuilder();
    for (Result result : results) {
      int count = result.runs().get(0).nodes().size();
      if (count > 0) {
        List<String> cpu =
            IntStream.range(0, count)
                .mapToObj(
                    node ->
                        String.format(
                            Locale.ROOT,
                            "%.2f",
                            AlternatingRuns.median(
                                result.runs(), run -> run.nodes().get(node).cpuSeconds())))
                .toList();
        rows.append(
            String.format(
                Locale.ROOT,
                "| %s | %.2f | %s | %s | %.2f | %.2f | %.1f%% |\n",
                result.name(),
                results.get(0).medianSeconds() / result.medianSeconds(),
                cpu.get(0),
                String.join(", ", cpu.subList(1, count)),
                ofWorkers(result, NodeUsage::cpuSeconds),
                ofWorkers(result, NodeUsage::kernelSeconds),
                AlternatingRuns.median(
                    result.runs(),
                    run ->
                        100.0
                            * (double) run.nodes().get(0).bytes()
                            / (double) run.nodes().stream().mapToLong(NodeUsage::bytes).sum())));
      }
    }
    return rows.isEmpty()
        ? ""
        : "\n| Run | Times faster | Coordinator's CPU (s) | Each worker's (s) | All workers' (s) | Of that, kernel (s) | Coordinator's share of bytes |\n|---|--:|--:|--:|--:|--:|--:|\n"
            + rows;
  }

  private static double ofWorkers(Result result, ToDoubleFunction<NodeUsage> figure) {
    return AlternatingRuns.median(
        result.runs(), run -> run.nodes().stream().skip(1).mapToDouble(figure).sum());
  }

  private static String mebibytes(OptionalLong bytes) {
    return bytes.isPresent() ? Long.toString(Math.round(bytes.getAsLong() / MEBIBYTE)) : "n/a";
  }
}
