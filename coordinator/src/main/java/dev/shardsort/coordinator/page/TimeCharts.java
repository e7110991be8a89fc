package dev.shardsort.coordinator.page;

import static dev.shardsort.coordinator.page.HtmlElement.bar;
import static dev.shardsort.coordinator.page.HtmlElement.element;
import static dev.shardsort.coordinator.page.HtmlElement.number;
import static dev.shardsort.coordinator.page.HtmlElement.svg;
import static java.util.Objects.requireNonNull;

import dev.shardsort.SortReport;
import dev.shardsort.support.text.HumanUnits;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Bars on a scale of time: the phases of runs, and the tasks of workers. */
final class TimeCharts {
  /** A task's bar is at least this share of the width, so that short tasks stay visible. */
  private static final double MIN_TASK_SHARE = 0.001;

  private TimeCharts() {}

  /** A bar for each run, made of its phases. The legend of a single run also gives their times. */
  static HtmlElement phases(List<ReportPage.Run> runs) {
    double longest = Math.max(1, runs.stream().mapToDouble(TimeCharts::millis).max().orElse(0));
    HtmlElement rows = element("div.rows");
    for (ReportPage.Run run : runs) {
      HtmlElement lane = svg("lane", longest, 1, "Phases of " + run.label());
      double start = 0;
      for (Map.Entry<String, Long> phase : run.phaseMillis().entrySet()) {
        long millis = phase.getValue();
        lane.add(
            bar(
                phase.getKey(),
                start,
                (double) millis,
                phase.getKey() + " " + HumanUnits.seconds((double) millis)));
        start += (double) millis;
      }
      rows.add(element("span.name", run.label()), lane);
    }
    HtmlElement legend = element("ul.legend");
    runs.get(0)
        .phaseMillis()
        .forEach(
            (phase, millis) ->
                legend.add(
                    Page.key(
                        phase,
                        runs.size() > 1 ? phase : phase + " " + HumanUnits.seconds(millis))));
    return element("figure").add(rows.add(axis(longest)), legend);
  }

  /** A lane for each worker. */
  static HtmlElement timeline(SortReport report) {
    double total = (double) Math.max(1, report.totalMillis());
    Map<String, HtmlElement> parallel = new LinkedHashMap<>();
    for (SortReport.WorkerShare worker : report.workers()) {
      parallel.put(worker.name(), svg("lane.tasks", total, 1, "Tasks of " + worker.name()));
    }
    Set<String> steps = new LinkedHashSet<>();
    for (SortReport.Span span : report.timeline()) {
      double millis = (double) (span.endMillis() - span.startMillis());
      String kind = span.redone() ? "redone" : span.phase();
      steps.add(kind);
      requireNonNull(parallel.get(span.worker()))
          .add(
              bar(
                  kind,
                  (double) span.startMillis(),
                  Math.max(millis, total * MIN_TASK_SHARE),
                  span.phase() + " " + number(millis) + " ms"));
    }
    for (SortReport.WorkerShare worker : report.workers()) {
      if (worker.lostMillis() >= 0) {
        steps.add("lost");
        requireNonNull(parallel.get(worker.name()))
            .add(
                bar(
                    "lost",
                    (double) worker.lostMillis(),
                    total - (double) worker.lostMillis(),
                    worker.lostReason()));
      }
    }
    HtmlElement rows = element("div.rows");
    parallel.forEach((name, lane) -> rows.add(element("span.name", name), lane));
    HtmlElement legend = element("ul.legend");
    steps.forEach(step -> legend.add(Page.key(step, step)));
    return element("figure").add(rows.add(axis(total)), legend.add(Page.key("idle", "idle")));
  }

  private static double millis(ReportPage.Run run) {
    return run.phaseMillis().values().stream().mapToDouble(Long::doubleValue).sum();
  }

  private static HtmlElement axis(double millis) {
    return element("div.axis")
        .add(
            element("span", "0"),
            element("span", HumanUnits.seconds(millis / 2)),
            element("span", HumanUnits.seconds(millis)));
  }
}
