package dev.shardsort.coordinator.page;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortReport;
import dev.shardsort.report.Figures;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Bars on a scale of time: the phases of runs, and the tasks of workers. */
final class TimeCharts {
  /** A task of no measurable length still gets a sliver. */
  private static final double MIN_TASK_SHARE = 0.001;

  private TimeCharts() {}

  /** A bar for each run, made of its phases. The legend of a single run also gives their times. */
  static Element phases(List<ReportPage.Run> runs) {
    double longest = Math.max(1, runs.stream().mapToDouble(TimeCharts::millis).max().orElse(0));
    Element rows = Element.of("div.rows");
    for (ReportPage.Run run : runs) {
      Element lane = Element.svg("lane", longest, 1, "Phases of " + run.label());
      double start = 0;
      for (Map.Entry<String, Long> phase : run.phaseMillis().entrySet()) {
        long millis = phase.getValue();
        lane.add(
            Element.bar(
                phase.getKey(),
                start,
                (double) millis,
                phase.getKey() + " " + Figures.seconds((double) millis)));
        start += (double) millis;
      }
      rows.add(Element.of("span.name", run.label()), lane);
    }
    Element legend = Element.of("ul.legend");
    runs.get(0)
        .phaseMillis()
        .forEach(
            (phase, millis) ->
                legend.add(
                    Page.key(
                        phase, runs.size() > 1 ? phase : phase + " " + Figures.seconds(millis))));
    return Element.of("figure").add(rows.add(axis(longest)), legend);
  }

  /** A lane for each worker. */
  static Element timeline(SortReport report) {
    double total = (double) Math.max(1, report.totalMillis());
    Map<String, Element> lanes = new LinkedHashMap<>();
    for (SortReport.WorkerShare worker : report.workers()) {
      lanes.put(worker.name(), Element.svg("lane.tasks", total, 1, "Tasks of " + worker.name()));
    }
    Set<String> steps = new LinkedHashSet<>();
    for (SortReport.Span span : report.timeline()) {
      double millis = (double) (span.endMillis() - span.startMillis());
      steps.add(span.phase());
      requireNonNull(lanes.get(span.worker()))
          .add(
              Element.bar(
                  span.phase(),
                  (double) span.startMillis(),
                  Math.max(millis, total * MIN_TASK_SHARE),
                  span.phase() + " " + Element.number(millis) + " ms"));
    }
    Element rows = Element.of("div.rows");
    lanes.forEach((name, lane) -> rows.add(Element.of("span.name", name), lane));
    Element legend = Element.of("ul.legend");
    steps.forEach(step -> legend.add(Page.key(step, step)));
    return Element.of("figure").add(rows.add(axis(total)), legend.add(Page.key("idle", "idle")));
  }

  private static double millis(ReportPage.Run run) {
    return run.phaseMillis().values().stream().mapToDouble(Long::doubleValue).sum();
  }

  private static Element axis(double millis) {
    return Element.of("div.axis")
        .add(
            Element.of("span", "0"),
            Element.of("span", Figures.seconds(millis / 2)),
            Element.of("span", Figures.seconds(millis)));
  }
}
