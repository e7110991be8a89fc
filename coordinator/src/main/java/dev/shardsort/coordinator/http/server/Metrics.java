package dev.shardsort.coordinator.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortReport;
import dev.shardsort.coordinator.cluster.KnownFolders;
import dev.shardsort.coordinator.cluster.KnownWorkers;
import dev.shardsort.coordinator.cluster.WorkerStatus;
import dev.shardsort.options.Setting;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** What {@code /metrics} shows: the workers and the queue now, and totals since the start. */
final class Metrics {
  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Counter ended = counter("jobs_ended", "Jobs that have ended.", "state");
  private final Counter records = counter("sorted_records", "Records of jobs that are done.");
  private final Counter bytes = counter("sorted_bytes", "Bytes of jobs that are done.");
  private final Counter spilled = counter("spilled_bytes", "Bytes written to temporary files.");
  private final Counter exchanged = counter("exchanged_bytes", "Block bytes sent between workers.");
  private final Counter retried = counter("retried_tasks", "Tasks done again after a loss.");
  private final Counter phases = counter("phase_seconds", "Time of jobs that are done.", "phase");

  private final KnownWorkers knownWorkers;

  Metrics(KnownWorkers knownWorkers, KnownFolders folders, Supplier<List<ServerJob>> jobs) {
    this.knownWorkers = knownWorkers;
    for (ServerJob.State state :
        List.of(ServerJob.State.DONE, ServerJob.State.FAILED, ServerJob.State.CANCELLED)) {
      ended.initLabelValues(Setting.nameOf(state));
    }
    gauge("workers", "Workers that are ready.", sink -> sink.call(knownWorkers.workers().size()));
    gauge(
        "jobs",
        "Jobs that have not ended.",
        sink -> {
          for (ServerJob.State state : List.of(ServerJob.State.QUEUED, ServerJob.State.RUNNING)) {
            long count = jobs.get().stream().filter(job -> job.state() == state).count();
            sink.call((double) count, Setting.nameOf(state));
          }
        },
        "state");
    gauge(
        "workers_away",
        "Workers with a folder that are away.",
        sink -> sink.call(folders.away().size()));
    perWorker("cores", "Cores of a worker.", each -> each.worker().cores());
    perWorker("budget_bytes", "Memory that a worker may use.", each -> each.worker().memoryBytes());
    perWorker("resident_bytes", "Memory that a worker takes.", WorkerStatus::residentBytes);
    perWorker(
        "busy",
        "1 if a worker holds part of a job.",
        each -> each.state() == WorkerStatus.State.BUSY ? 1 : 0);
    addTroubles();
    Supplier<LongSummaryStatistics> kept =
        () ->
            jobs.get().stream()
                .flatMap(job -> job.record().output().stream())
                .mapToLong(JobRecord.Kept::bytes)
                .summaryStatistics();
    gauge(
        "kept_outputs",
        "Outputs that wait to be fetched.",
        sink -> sink.call((double) kept.get().getCount()));
    gauge("kept_output_bytes", "Their size.", sink -> sink.call((double) kept.get().getSum()));
  }

  void jobEnded(ServerJob.State state, Optional<SortReport> report) {
    ended.labelValues(Setting.nameOf(state)).inc();
    report.ifPresent(this::add);
  }

  void serve(HttpCall call) throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(text, registry.scrape());
    call.reply(200, PrometheusTextFormatWriter.CONTENT_TYPE, text.toString(UTF_8));
  }

  private void addTroubles() {
    gauge(
        "worker_trouble",
        "1 for a worker that is unhealthy, or was left out of the last job.",
        sink ->
            knownWorkers.workers().stream()
                .filter(each -> each.trouble() != null)
                .forEach(each -> sink.call(1, each.worker().name(), each.trouble())),
        "worker",
        "reason");
    CounterWithCallback.builder()
        .name("shardsort_workers_lost_total")
        .help("Workers that were given up.")
        .callback(sink -> sink.call((double) knownWorkers.lostCount()))
        .register(registry);
  }

  private void add(SortReport report) {
    records.inc(report.records());
    bytes.inc(report.bytes());
    spilled.inc(report.spilledBytes());
    exchanged.inc(report.exchangedBytes());
    retried.inc(report.retriedTasks());
    report.phaseMillis().forEach((phase, millis) -> phases.labelValues(phase).inc(millis / 1000.0));
  }

  private Counter counter(String name, String help, String... labels) {
    return Counter.builder()
        .name("shardsort_" + name + "_total")
        .help(help)
        .labelNames(labels)
        .withoutExemplars()
        .register(registry);
  }

  private void perWorker(String name, String help, ToLongFunction<WorkerStatus> value) {
    gauge(
        "worker_" + name,
        help,
        sink ->
            knownWorkers
                .workers()
                .forEach(each -> sink.call((double) value.applyAsLong(each), each.worker().name())),
        "worker");
  }

  private void gauge(
      String name, String help, Consumer<GaugeWithCallback.Callback> reading, String... labels) {
    GaugeWithCallback.builder()
        .name("shardsort_" + name)
        .help(help)
        .labelNames(labels)
        .callback(reading)
        .register(registry);
  }
}
