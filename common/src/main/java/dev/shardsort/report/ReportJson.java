package dev.shardsort.report;

import dev.shardsort.Setting;
import dev.shardsort.Settings;
import dev.shardsort.SortReport;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The stored form of a report. Fields may be added; none is ever renamed or removed. */
public final class ReportJson {
  private static final int FORMAT_VERSION = 1;

  private ReportJson() {}

  /** The report as a JSON object's members. */
  public static Map<String, Object> toMap(SortReport report) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("formatVersion", FORMAT_VERSION);
    json.put("mode", Setting.spell(report.mode()));
    json.put("sampling", Setting.spell(report.sampling()));
    json.put("oversampling", report.oversampling());
    json.put("baseline", Setting.spell(report.baseline()));
    json.put("shards", report.shards());
    json.put("records", report.records());
    json.put("bytes", report.bytes());
    json.put("bucketRecords", report.bucketRecords());
    json.put("spilledBytes", report.spilledBytes());
    json.put("exchangedBytes", report.exchangedBytes());
    json.put("retriedTasks", report.retriedTasks());
    json.put("phaseMillis", report.phaseMillis());
    json.put("totalMillis", report.totalMillis());
    json.put("workers", report.workers().stream().map(ReportJson::toMap).toList());
    json.put("detected", report.detected());
    json.put("warnings", report.warnings());
    return json;
  }

  /** Reads what {@link #toMap} wrote, in this release or an earlier one. */
  public static SortReport fromJson(JsonObject json) {
    Map<String, Long> phaseMillis = new LinkedHashMap<>();
    JsonObject phases = json.object("phaseMillis");
    phases.names().forEach(phase -> phaseMillis.put(phase, phases.number(phase)));
    List<SortReport.WorkerShare> workers = new ArrayList<>();
    for (JsonObject worker : json.objects("workers")) {
      workers.add(
          new SortReport.WorkerShare(
              worker.text("name"),
              worker.number("pid"),
              worker.count("shards"),
              worker.count("buckets")));
    }
    return new SortReport(
        Settings.MODE.parse(json.text("mode")),
        Settings.SAMPLING.parse(json.text("sampling")),
        json.count("oversampling"),
        Settings.BASELINE.parse(json.text("baseline")),
        json.count("shards"),
        json.number("records"),
        json.number("bytes"),
        json.numbers("bucketRecords"),
        json.number("spilledBytes"),
        json.number("exchangedBytes"),
        json.count("retriedTasks"),
        phaseMillis,
        json.number("totalMillis"),
        workers,
        json.texts("detected"),
        json.texts("warnings"));
  }

  private static Map<String, Object> toMap(SortReport.WorkerShare worker) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", worker.name());
    json.put("pid", worker.pid());
    json.put("shards", worker.shards());
    json.put("buckets", worker.buckets());
    return json;
  }
}
