package dev.shardsort.coordinator.http.server;

import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.options.Setting;
import dev.shardsort.support.text.JsonObject;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that a coordinator must remember of a job. It is a stored format: members may only be added.
 *
 * @param restarts how often a new coordinator has taken it up unfinished
 * @param uploads the size of each upload that is complete, by its place among the inputs
 * @param replacedInput how a file that is both input and output stood when the job began to run
 * @param clientFailure why its client gave it up, if it did
 */
record JobRecord(
    String id,
    Instant submitted,
    JobRequest request,
    int restarts,
    Map<Integer, Long> uploads,
    @Nullable String replacedInput,
    @Nullable Ending ending,
    @Nullable String clientFailure) {
  private static final int FORMAT_VERSION = 1;

  /**
   * How a job ended.
   *
   * @param error why it failed or was cancelled
   * @param output what can be fetched
   */
  record Ending(
      ServerJob.State state,
      Instant time,
      @Nullable String error,
      @Nullable SortReport report,
      @Nullable Kept output) {
    Ending withoutOutput() {
      return new Ending(state, time, error, report, null);
    }
  }

  /** An output that the coordinator keeps. One in parts has a manifest. */
  record Kept(long bytes, @Nullable Manifest manifest) {}

  static JobRecord of(String id, JobRequest request) {
    return new JobRecord(id, Instant.now(), request, 0, Map.of(), null, null, null);
  }

  JobRecord withUpload(int index, long bytes) {
    Map<Integer, Long> more = new TreeMap<>(uploads);
    more.put(index, bytes);
    return new JobRecord(
        id, submitted, request, restarts, more, replacedInput, ending, clientFailure);
  }

  JobRecord replacing(String input) {
    return new JobRecord(id, submitted, request, restarts, uploads, input, ending, clientFailure);
  }

  JobRecord restarted() {
    return new JobRecord(
        id, submitted, request, restarts + 1, uploads, replacedInput, ending, clientFailure);
  }

  JobRecord with(Ending end) {
    return new JobRecord(
        id, submitted, request, restarts, uploads, replacedInput, end, clientFailure);
  }

  JobRecord withClientFailure(String why) {
    return new JobRecord(id, submitted, request, restarts, uploads, replacedInput, ending, why);
  }

  /** The places of the inputs that have yet to be uploaded. */
  List<Integer> missingInputs() {
    return IntStream.range(0, request.inputs().size())
        .filter(i -> request.inputs().get(i).path() == null && !uploads.containsKey(i))
        .boxed()
        .toList();
  }

  Optional<Instant> ended() {
    return Optional.ofNullable(ending).map(Ending::time);
  }

  boolean endedBefore(Instant time) {
    return ending != null && ending.time.isBefore(time);
  }

  Optional<Kept> output() {
    return Optional.ofNullable(ending).map(Ending::output);
  }

  Optional<SortReport> report() {
    return Optional.ofNullable(ending).map(Ending::report);
  }

  Map<String, Object> toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("formatVersion", FORMAT_VERSION);
    json.put("id", id);
    json.put("submitted", submitted.toString());
    json.put("request", request.toJson());
    json.put("restarts", restarts);
    json.put(
        "uploads",
        uploads.entrySet().stream()
            .map(upload -> Map.of("input", upload.getKey(), "bytes", upload.getValue()))
            .toList());
    Optional.ofNullable(replacedInput).ifPresent(stamp -> json.put("replacedInput", stamp));
    Optional.ofNullable(clientFailure).ifPresent(why -> json.put("clientFailure", why));
    if (ending != null) {
      json.put("state", Setting.nameOf(ending.state));
      json.put("ended", ending.time.toString());
      Optional.ofNullable(ending.error).ifPresent(error -> json.put("error", error));
    }
    report().ifPresent(report -> json.put("report", ReportJson.toMap(report)));
    output().ifPresent(kept -> json.put("outputBytes", kept.bytes));
    output().map(Kept::manifest).ifPresent(manifest -> json.put("manifest", manifest.toJson()));
    return json;
  }

  static JobRecord fromJson(String id, JsonObject json) {
    json.checkFormatVersion(FORMAT_VERSION);
    Map<Integer, Long> uploads = new TreeMap<>();
    json.objects("uploads")
        .forEach(upload -> uploads.put(upload.count("input"), upload.number("bytes")));
    return new JobRecord(
        id,
        Instant.parse(json.text("submitted")),
        JobRequest.fromJson(json.object("request")),
        json.count("restarts"),
        uploads,
        json.has("replacedInput") ? json.text("replacedInput") : null,
        json.has("ended") ? endingOf(json) : null,
        json.has("clientFailure") ? json.text("clientFailure") : null);
  }

  private static Ending endingOf(JsonObject json) {
    Manifest manifest = json.has("manifest") ? Manifest.fromJson(json.object("manifest")) : null;
    return new Ending(
        ServerJob.State.valueOf(json.text("state").toUpperCase(Locale.ROOT)),
        Instant.parse(json.text("ended")),
        json.has("error") ? json.text("error") : null,
        json.has("report") ? ReportJson.fromJson(json.object("report")) : null,
        json.has("outputBytes") ? new Kept(json.number("outputBytes"), manifest) : null);
  }
}
