package dev.shardsort.bench;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.stream.Collectors;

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

  /** A table of what a cluster's nodes used in each row's median run; empty without nodes. */
  private static String nodes(List<Result> results) {
    StringBuilder rows = new StringBuilder();
    for (Result result : results) {
      List<NodeUsage> nodes =
          result.runs().stream()
              .sorted(Comparator.comparingDouble(Run::seconds))
              .toList()
              .get(result.runs().size() / 2)
              .nodes();
      if (!nodes.isEmpty()) {
        rows.append(
            String.format(
                Locale.ROOT,
                "| %s | %.2f | %.2f | %s | %.1f%% |\n",
                result.name(),
                results.get(0).medianSeconds() / result.medianSeconds(),
                nodes.get(0).cpuSeconds(),
                nodes.stream()
                    .skip(1)
                    .map(node -> String.format(Locale.ROOT, "%.2f", node.cpuSeconds()))
                    .collect(Collectors.joining(", ")),
                100.0
                    * (double) nodes.get(0).bytes()
                    / (double) nodes.stream().mapToLong(NodeUsage::bytes).sum()));
      }
    }
    return rows.isEmpty()
        ? ""
        : "\n| Run | Times faster | Coordinator's CPU (s) | Workers' CPU (s) | Coordinator's share of bytes |\n|---|--:|--:|--:|--:|\n"
            + rows;
  }

  private static String mebibytes(OptionalLong bytes) {
    return bytes.isPresent() ? Long.toString(Math.round(bytes.getAsLong() / MEBIBYTE)) : "n/a";
  }
}
