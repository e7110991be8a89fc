package dev.shardsort.job.report;

import dev.shardsort.SortReport;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The stored form of a report. Fields may be added; none is ever renamed or removed. */
public final class ReportJson {
  private static final int FORMAT_VERSION = 1;

  private static final String TRANSFER_MILLIS = "transferMillis";

  private ReportJson() {}

  /** The report as a JSON object's members, which have the names of its components. */
  public static Map<String, Object> toMap(SortReport report) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("formatVersion", FORMAT_VERSION);
    json.putAll(Json.membersOf(report));
    json.put("mode", Setting.nameOf(report.mode()));
    json.put("sampling", Setting.nameOf(report.sampling()));
    json.put("baseline", Setting.nameOf(report.baseline()));
    json.put("workers", report.workers().stream().map(ReportJson::toMap).toList());
    json.put("timeline", report.timeline().stream().map(ReportJson::toMap).toList());
    json.put("transfers", report.transfers().stream().map(Json::membersOf).toList());
    json.put("folders", report.folders().stream().map(Json::membersOf).toList());
    json.put("job", Json.membersOf(report.job()));
    return json;
  }

  /** Reads what {@link #toMap} wrote, in this release or an earlier one. */
  public static SortReport fromJson(JsonObject json) {
    Map<String, Long> phaseMillis = new LinkedHashMap<>();
    JsonObject phases = json.object("phaseMillis");
    phases.names().forEach(phase -> phaseMillis.put(phase, phases.number(phase)));
    return new SortReport(
        Settings.MODE.parse(json.text("mode")),
        Settings.SAMPLING.parse(json.text("sampling")),
        json.count("oversampling"),
        Settings.BASELINE.parse(json.text("baseline")),
        json.count("shards"),
        json.number("records"),
        json.number("bytes"),
        json.number(json.has("inputRecords") ? "inputRecords" : "records"),
        json.number(json.has("inputBytes") ? "inputBytes" : "bytes"),
        json.numbers("bucketRecords"),
        json.numberOr("bucketBound", 0),
        json.number("spilledBytes"),
        json.number("exchangedBytes"),
        json.numberOr("peakMemoryBytes", 0),
        json.count("retriedTasks"),
        phaseMillis,
        json.number("totalMillis"),
        json.numberOr(TRANSFER_MILLIS, 0),
        each(json, "workers", ReportJson::worker),
        each(json, "timeline", ReportJson::span),
        each(json, "transfers", ReportJson::transfer),
        json.texts("detected"),
        json.texts("warnings"),
        each(json, "folders", ReportJson::folder),
        json.has("job") ? job(json.object("job")) : SortReport.JobInfo.UNKNOWN);
  }

  /** Reads a coordinator's report, and adds what only its client knows. */
  public static SortReport fromJson(JsonObject json, long transferMillis) {
    Map<Object, Object> members = new HashMap<>(json.members());
    members.put(TRANSFER_MILLIS, transferMillis);
    return fromJson(new JsonObject(members));
  }

  private static Map<String, Object> toMap(SortReport.WorkerShare worker) {
    Map<String, Object> json = Json.membersOf(worker);
    if (worker.lostMillis() < 0) {
      json.keySet().removeAll(List.of("lostMillis", "lostReason"));
    }
    return json;
  }

  private static Map<String, Object> toMap(SortReport.Span span) {
    Map<String, Object> json = Json.membersOf(span);
    json.remove("redone", false);
    return json;
  }

  private static SortReport.WorkerShare worker(JsonObject json) {
    return new SortReport.WorkerShare(
        json.text("name"),
        json.number("pid"),
        json.has("threads") ? json.count("threads") : 1,
        json.count("shards"),
        json.count("buckets"),
        json.numberOr("lostMillis", -1),
        json.has("lostReason") ? json.text("lostReason") : "");
  }

  private static SortReport.FolderShare folder(JsonObject json) {
    return new SortReport.FolderShare(
        json.text("folder"),
        json.text("worker"),
        json.count("files"),
        json.number("bytes"),
        json.texts("paths"));
  }

  private static SortReport.JobInfo job(JsonObject json) {
    return new SortReport.JobInfo(
        json.text("id"), json.text("started"), json.text("options"), json.texts("keys"));
  }

  private static SortReport.Span span(JsonObject json) {
    return new SortReport.Span(
        json.text("worker"),
        json.text("phase"),
        json.number("startMillis"),
        json.number("endMillis"),
        json.is("redone"));
  }

  private static SortReport.Transfer transfer(JsonObject json) {
    return new SortReport.Transfer(json.text("from"), json.text("to"), json.number("bytes"));
  }

  private static <T> List<T> each(JsonObject json, String name, Function<JsonObject, T> reader) {
    return json.has(name) ? json.objects(name).stream().map(reader).toList() : List.of();
  }
}
