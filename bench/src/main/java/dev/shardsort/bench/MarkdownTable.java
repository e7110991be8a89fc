package dev.shardsort.bench;

import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/** Lays out results, with each median also as a multiple of the first row's. */
final class MarkdownTable {
  private static final double MEBIBYTE = 1 << 20;

  private MarkdownTable() {}

  static String render(String title, List<Result> results) {
    StringBuilder text = new StringBuilder("\n### " + title + "\n\n");
    text.append("| Run | Median (s) | Range (s) | Time / first row | Peak memory (MiB) |\n");
    text.append("|---|--:|--:|--:|--:|\n");
    double referenceSeconds = results.get(0).medianSeconds();
    for (Result result : results) {
      text.append(
          String.format(
              Locale.ROOT,
              "| %s | %.3f | %.3f to %.3f | %.2f | %s |\n",
              result.name(),
              result.medianSeconds(),
              result.seconds().getMin(),
              result.seconds().getMax(),
              result.medianSeconds() / referenceSeconds,
              mebibytes(result.peakResidentBytes())));
    }
    return text.toString();
  }

  private static String mebibytes(OptionalLong bytes) {
    return bytes.isPresent() ? Long.toString(Math.round(bytes.getAsLong() / MEBIBYTE)) : "n/a";
  }
}
