package dev.shardsort.coordinator.http.server;

import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.input.Source;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.options.Setting;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.text.Printable;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A job of a standing coordinator, from its request to the fetching of its output. */
final class ServerJob {
  private static final Logger LOG = LoggerFactory.getLogger(ServerJob.class);

  enum State {
    QUEUED,
    RUNNING,
    DONE,
    FAILED,
    CANCELLED
  }

  private final String id = UUID.randomUUID().toString().substring(0, 13);
  private final long leaseNanos;
  private final String title;
  private final SortOptions options;
  private final Metrics metrics;
  private final Instant submitted = Instant.now();
  private final Cancellation cancellation = new Cancellation();
  private final CompletableFuture<State> ended = new CompletableFuture<>();
  private final AtomicLong uploadedBytes = new AtomicLong();
  private volatile long lastSeenNanos = System.nanoTime();

  /** Dropped when the job's files are, so that a past job costs little. */
  private @Nullable JobFiles files;

  private State state = State.QUEUED;
  private @Nullable Progress progress;
  private @Nullable SortReport report;
  private @Nullable String error;

  ServerJob(JobRequest request, SortOptions options, JobFiles files, Metrics metrics) {
    this.options = options;
    this.metrics = metrics;
    this.files = files;
    this.leaseNanos = TimeUnit.SECONDS.toNanos(request.leaseSeconds());
    this.title = Source.title(request.inputs().stream().map(JobRequest.NamedInput::name).toList());
  }

  String id() {
    return id;
  }

  String title() {
    return title;
  }

  /** As the job is run here. */
  SortOptions options() {
    return options;
  }

  synchronized State state() {
    return state;
  }

  synchronized Optional<SortReport> report() {
    return Optional.ofNullable(report);
  }

  Cancellation cancellation() {
    return cancellation;
  }

  CompletableFuture<State> ended() {
    return ended;
  }

  /** Renews the lease. */
  void touch() {
    lastSeenNanos = System.nanoTime();
  }

  boolean isLeaseOver() {
    return System.nanoTime() - lastSeenNanos > leaseNanos;
  }

  /** Counts uploaded bytes, and returns their total. */
  long uploaded(long bytes) {
    touch();
    return uploadedBytes.addAndGet(bytes);
  }

  /** Whether the job takes a place in the queue. */
  synchronized boolean holdsFiles() {
    return files != null;
  }

  synchronized JobFiles files() {
    if (files == null) {
      throw new ApiException(
          state == State.DONE ? 410 : 409, error != null ? error : "the job's files are gone");
    }
    return files;
  }

  /** {@code running} is what the sort reports its progress to. */
  synchronized void started(Progress running) {
    if (state == State.QUEUED) {
      LOG.info("Job {} is running", id);
      state = State.RUNNING;
      progress = running;
    }
  }

  synchronized void done(SortReport result) {
    if (!ended.isDone()) {
      report = result;
      end(State.DONE);
      if (!files().hasResult()) {
        dropFiles();
      }
    }
  }

  void fail(String message) {
    stop(State.FAILED, message);
  }

  /** Cancels a job that has not ended, and drops the output of one that has. */
  void cancel(String reason) {
    stop(State.CANCELLED, reason);
  }

  synchronized Map<String, Object> toJson(boolean withReport) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("id", id);
    json.put("state", Setting.nameOf(state));
    json.put("input", title);
    json.put("submitted", submitted.toString());
    json.put("uploadedBytes", uploadedBytes.get());
    if (files != null && files.hasResult()) {
      json.put("outputBytes", files.result().soFar().length());
      files
          .result()
          .manifest()
          .filter(any -> withReport)
          .ifPresent(manifest -> json.put("manifest", manifest.toJson()));
    }
    if (progress != null) {
      Progress.Snapshot snapshot = progress.snapshot();
      json.put("phase", snapshot.phase());
      json.put("progress", snapshot.toMap());
    }
    if (report != null) {
      json.put("records", report.inputRecords());
      json.put("bytes", report.inputBytes());
      json.put("totalMillis", report.totalMillis());
    }
    if (error != null) {
      json.put("error", error);
    }
    if (report != null && withReport) {
      json.put("report", ReportJson.toMap(report));
    }
    return json;
  }

  private synchronized void stop(State outcome, String message) {
    cancellation.cancel();
    dropFiles();
    if (!ended.isDone()) {
      error = message;
      end(outcome);
    }
  }

  private void end(State outcome) {
    LOG.info(
        "Job {} is {}{}",
        id,
        Setting.nameOf(outcome),
        error == null ? "" : ": " + Printable.of(error));
    state = outcome;
    progress = null;
    metrics.jobEnded(outcome, report());
    ended.complete(outcome);
  }

  private void dropFiles() {
    if (files != null) {
      files.close();
      files = null;
    }
  }
}
