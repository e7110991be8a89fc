package dev.shardsort.job.report;

import dev.shardsort.SortReport;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** When each worker did what, in a bounded number of spans. One thread at a time may use it. */
final class Timeline {
  /** More than a page can show. After these, a task only lengthens its worker's last span. */
  private static final int MAX_SINGLE_TASKS = 2048;

  private final List<SortReport.Span> spans = new ArrayList<>();
  private final Map<String, Integer> lastByWorker = new HashMap<>();

  void add(SortReport.Span task) {
    Integer last = spans.size() < MAX_SINGLE_TASKS ? null : lastByWorker.get(task.worker());
    if (last != null
        && spans.get(last).phase().equals(task.phase())
        && spans.get(last).redone() == task.redone()) {
      long start = Math.min(spans.get(last).startMillis(), task.startMillis());
      spans.set(
          last,
          new SortReport.Span(task.worker(), task.phase(), start, task.endMillis(), task.redone()));
    } else {
      lastByWorker.put(task.worker(), spans.size());
      spans.add(task);
    }
  }

  List<SortReport.Span> spans() {
    return List.copyOf(spans);
  }
}
