package dev.shardsort.coordinator.http.server;

import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.coordinator.http.Keep;
import dev.shardsort.coordinator.page.ReportPage;
import dev.shardsort.options.Setting;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** The routes under {@code /api/v1/jobs}. */
record JobRoutes(JobQueue queue, long maxUploadBytes, RequestThreads threads) {
  private static final Setting<Integer> WAIT =
      Setting.count("wait", 0, 60, "Seconds to wait for the job's end.");
  private static final Setting<Long> FROM =
      Setting.number("from", 0, Long.MAX_VALUE, "The first byte of the output to fetch.");
  private static final Setting<Integer> RESTARTS =
      Setting.count(
          "restarts", 0, Integer.MAX_VALUE, "The run of the job that the client has fetched from.");
  private static final Setting<Keep> KEEP =
      Setting.choice("keep", "WHEN", Keep.values(), "Which output of a finished job stays.");
  private static final int MAX_KEY_LENGTH = 255;

  /** A fetch of output that is not there yet waits for so many of these, and then brings none. */
  private static final int OUTPUT_POLLS = 50;

  private static final Duration OUTPUT_POLL = Duration.ofMillis(20);
  private static final Duration LEASE_RENEWAL = Duration.ofMillis(500);

  void list(HttpCall call) throws IOException {
    call.reply(200, Map.of("jobs", queue.all().stream().map(job -> job.toJson(false)).toList()));
  }

  void create(HttpCall call) throws IOException {
    JobRequest request = JobRequest.fromJson(call.json());
    Optional<String> key = call.header(JobRequest.KEY_HEADER);
    if (key.isPresent() && (key.get().isEmpty() || key.get().length() > MAX_KEY_LENGTH)) {
      throw SortException.usage(
          JobRequest.KEY_HEADER + " must have 1 to " + MAX_KEY_LENGTH + " characters");
    }
    ServerJob job = queue.submit(request, key.orElseGet(() -> UUID.randomUUID().toString()));
    call.setHeader("Location", "/api/v1/jobs/" + job.id());
    call.reply(201, job.toJson(false));
  }

  void show(HttpCall call, String id) throws IOException {
    ServerJob job = queue.find(id);
    long renewals =
        Duration.ofSeconds(call.parameter("wait").map(WAIT::parse).orElse(0))
            .dividedBy(LEASE_RENEWAL);
    for (long i = 0; i < renewals && !new Cancellation().await(job.ended(), LEASE_RENEWAL); i++) {
      job.touch();
    }
    call.reply(200, job.toJson(true));
  }

  void report(HttpCall call, String id) throws IOException {
    ServerJob job = queue.find(id);
    SortReport report =
        job.record()
            .report()
            .orElseThrow(() -> new ApiException(409, "only a job that is done has a report"));
    call.replyPage(200, ReportPage.ofSort(job.title(), report));
  }

  void cancel(HttpCall call, String id, AccessControl.Right right) throws IOException {
    ServerJob job = queue.find(id);
    Keep asked = call.parameter("keep").map(KEEP::parse).orElse(Keep.NEVER);
    call.parameter("failure")
        .filter(any -> right == AccessControl.Right.ALL)
        .ifPresent(
            why ->
                job.clientFailed(
                    why.substring(0, Math.min(why.length(), JobRequest.MAX_FAILURE_LENGTH))));
    job.delete(right == AccessControl.Right.ALL ? asked : Keep.ALWAYS, Instant.now());
    new Cancellation().await(job.ended(), ServerJob.STOP_TIME.plusSeconds(1));
    call.reply(200, job.toJson(false));
  }

  void dropOutput(HttpCall call, String id) throws IOException {
    ServerJob job = queue.find(id);
    if (!job.ended().isDone()) {
      throw new ApiException(409, "the job is not done yet");
    }
    job.dropOutput("it was dropped on request");
    call.reply(200, job.toJson(false));
  }

  void upload(HttpCall call, String id, int index) throws IOException {
    ServerJob job = queue.find(id);
    Upload upload =
        job.files()
            .upload(index)
            .orElseThrow(() -> new ApiException(404, "the job has no upload " + index));
    if (!upload.begin()) {
      throw new ApiException(409, "upload " + index + " has already been sent");
    }
    threads.allowUntil(job.cancellation());
    try {
      checkSize(job.uploaded(0), call.declaredBytes());
      job.receive(index, call.http().getRequestBody(), read -> checkSize(job.uploaded(read), 0));
    } catch (IOException e) {
      job.cancel("the job was cancelled, since its client went away");
      throw e;
    } catch (ApiException | SortException e) {
      job.fail(String.valueOf(e.getMessage()));
      throw e;
    }
    call.reply(200, job.toJson(false));
  }

  void download(HttpCall call, String id) throws IOException {
    ServerJob job = queue.find(id);
    ByteSource result = job.files().result().bytes();
    Optional<Long> wanted = call.parameter("from").map(FROM::parse);
    if (wanted.isEmpty() && !job.ended().isDone()) {
      throw new ApiException(409, "the job is not done yet");
    }
    if (call.parameter("restarts")
        .map(RESTARTS::parse)
        .filter(seen -> seen != job.record().restarts())
        .isPresent()) {
      throw new ApiException(409, "the job has been started again");
    }
    long from = wanted.orElse(0L);
    if (call.parameter("taken").filter("true"::equals).isPresent()) {
      job.files().window().take(from);
    }
    if (!job.files().window().has(from)) {
      throw OutputWindow.gone();
    }
    for (int i = 0; i < OUTPUT_POLLS && result.length() <= from; i++) {
      new Cancellation().await(job.ended(), OUTPUT_POLL);
    }
    // The state is taken first, so that an output is never called whole too soon.
    boolean whole = job.state() == ServerJob.State.DONE;
    long available = job.files().result().bytes().length();
    if (from > available && whole) {
      throw new ApiException(416, "the output has only " + available + " bytes");
    }
    if (!whole) {
      call.setHeader(JobRequest.MORE_HEADER, "true");
    }
    long end = Math.max(from, available);
    // Damage is found before the status is sent, so a client that asks again learns of it.
    result.copyTo(from, Math.min(end, from + ByteSource.COPY_BYTES), (bytes, offset, length) -> {});
    threads.allowUntil(job.cancellation());
    OutputStream out = call.begin(200, "application/octet-stream", end - from);
    result.copyTo(
        from,
        end,
        (bytes, offset, length) -> {
          job.touch();
          try {
            out.write(bytes, offset, length);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    if (whole) {
      job.fetched();
    }
  }

  private void checkSize(long uploadedBytes, long comingBytes) {
    if (comingBytes > maxUploadBytes - uploadedBytes) {
      throw new ApiException(
          413,
          "the input is larger than the coordinator's --max-upload of "
              + maxUploadBytes
              + " bytes");
    }
  }
}
