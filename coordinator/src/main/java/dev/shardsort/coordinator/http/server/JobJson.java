package dev.shardsort.coordinator.http.server;

import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.TypedOptions;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.text.Json;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A job as the API shows it.
 *
 * @param outputBytes how much can be fetched so far; -1 if nothing ever can
 */
record JobJson(
    ServerJob job,
    ServerJob.@Nullable Run run,
    boolean stored,
    long uploadedBytes,
    long outputBytes,
    int jobsAhead) {
  /** Only {@code inFull} does it have the report and the manifest. */
  Map<String, Object> toMap(boolean inFull) {
    JobRecord record = job.record();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("id", record.id());
    json.put("state", Setting.nameOf(job.state()));
    json.put("input", job.title());
    json.put(
        "inputs", record.request().inputs().stream().map(JobRequest.NamedInput::name).toList());
    Optional.ofNullable(record.clientFailure()).ifPresent(why -> json.put("clientFailure", why));
    json.put("submitted", record.submitted().toString());
    json.put("uploadedBytes", uploadedBytes);
    addRequest(record, json);
    if (outputBytes >= 0) {
      json.put("outputBytes", outputBytes);
    }
    if (run != null) {
      Progress.Snapshot snapshot = run.progress().snapshot();
      json.put("phase", snapshot.phase());
      json.put("progress", Json.membersOf(snapshot));
      json.put(
          "elapsedMillis", TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - run.sinceNanos()));
      json.put("workers", phasesByWorker(run.timeline().get()));
      run.awaited().get().ifPresent(whom -> json.put("waitingFor", whom));
    } else if (record.ending() == null) {
      json.put("missingInputs", record.missingInputs());
      json.put("jobsAhead", jobsAhead);
    } else if (record.ending().error() != null) {
      json.put("error", record.ending().error());
    }
    record.report().ifPresent(report -> addReport(report, inFull, json));
    record
        .output()
        .map(JobRecord.Kept::manifest)
        .filter(any -> inFull)
        .ifPresent(manifest -> json.put("manifest", manifest.toJson()));
    return json;
  }

  private void addRequest(JobRecord record, Map<String, Object> json) {
    Map<String, List<String>> options = record.request().optionsToJson();
    options.keySet().retainAll(Settings.all().stream().map(Setting::name).toList());
    json.put("options", options);
    json.put("typedOptions", TypedOptions.of(record.request().options()));
    if (!record.request().outputName().isEmpty()) {
      json.put("outputName", record.request().outputName());
    }
    Optional.ofNullable(record.request().output()).ifPresent(path -> json.put("output", path));
    json.put("detached", record.request().detached());
    json.put("stored", stored);
    json.put("restarts", record.restarts());
  }

  private static void addReport(SortReport report, boolean inFull, Map<String, Object> json) {
    json.put("records", report.inputRecords());
    json.put("bytes", report.inputBytes());
    json.put("totalMillis", report.totalMillis());
    json.put("workers", phasesByWorker(report.timeline()));
    json.put("warnings", report.warnings());
    if (inFull) {
      json.put("report", ReportJson.toMap(report));
    }
  }

  /**
   * For how long each worker was at each phase. A moment counts once, however many tasks the worker
   * had then.
   */
  private static List<Map<String, Object>> phasesByWorker(List<SortReport.Span> timeline) {
    Map<String, Map<String, Long>> byWorker = new TreeMap<>();
    Map<String, Long> countedUntil = new HashMap<>();
    for (SortReport.Span span :
        timeline.stream().sorted(Comparator.comparingLong(SortReport.Span::startMillis)).toList()) {
      long from = Math.max(span.startMillis(), countedUntil.getOrDefault(span.worker(), 0L));
      countedUntil.merge(span.worker(), span.endMillis(), Math::max);
      byWorker
          .computeIfAbsent(span.worker(), name -> new LinkedHashMap<>())
          .merge(span.phase(), Math.max(0, span.endMillis() - from), Long::sum);
    }
    return byWorker.entrySet().stream()
        .map(
            worker ->
                Map.<String, Object>of("name", worker.getKey(), "phaseMillis", worker.getValue()))
        .toList();
  }
}
