package dev.shardsort.coordinator.http;

import dev.shardsort.Setting;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.page.ReportPage;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.storage.Tape;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Map;

/** The routes under {@code /api/v1/jobs}. */
final class JobRoutes {
  private static final Setting<Integer> WAIT =
      Setting.count("wait", 0, 60, "Seconds to wait for the job's end.");
  private static final Duration LEASE_RENEWAL = Duration.ofMillis(500);

  private final JobQueue queue;
  private final long maxUploadBytes;

  JobRoutes(JobQueue queue, long maxUploadBytes) {
    this.queue = queue;
    this.maxUploadBytes = maxUploadBytes;
  }

  void list(Exchange exchange) throws IOException {
    exchange.reply(
        200, Map.of("jobs", queue.all().stream().map(job -> job.toJson(false)).toList()));
  }

  void create(Exchange exchange) throws IOException {
    ServedJob job = queue.submit(JobRequest.fromJson(exchange.json()));
    exchange.setHeader("Location", "/api/v1/jobs/" + job.id());
    exchange.reply(201, job.toJson(false));
  }

  void show(Exchange exchange, String id) throws IOException {
    ServedJob job = queue.find(id);
    long renewals =
        Duration.ofSeconds(exchange.parameter("wait").map(WAIT::parse).orElse(0))
            .dividedBy(LEASE_RENEWAL);
    for (long i = 0; i < renewals && !new Cancellation().await(job.ended(), LEASE_RENEWAL); i++) {
      job.touch();
    }
    exchange.reply(200, job.toJson(true));
  }

  void report(Exchange exchange, String id) throws IOException {
    ServedJob job = queue.find(id);
    SortReport report =
        job.report()
            .orElseThrow(() -> new ApiException(409, "only a job that is done has a report"));
    exchange.replyPage(ReportPage.ofSort(job.title(), report));
  }

  void cancel(Exchange exchange, String id) throws IOException {
    ServedJob job = queue.find(id);
    job.cancel("the job was cancelled");
    exchange.reply(200, job.toJson(false));
  }

  void upload(Exchange exchange, String id, int index) throws IOException {
    ServedJob job = queue.find(id);
    Upload upload =
        job.spool()
            .upload(index)
            .orElseThrow(() -> new ApiException(404, "the job has no upload " + index));
    if (!upload.begin()) {
      throw new ApiException(409, "upload " + index + " has already been sent");
    }
    try {
      checkSize(job.uploaded(0), exchange.declaredBytes());
      upload.receive(
          exchange.http().getRequestBody(),
          job.cancellation(),
          read -> checkSize(job.uploaded(read), 0));
    } catch (IOException e) {
      job.cancel("the job was cancelled, since its client went away");
      throw e;
    } catch (ApiException | SortException e) {
      job.fail(String.valueOf(e.getMessage()));
      throw e;
    }
    exchange.reply(200, job.toJson(false));
  }

  void download(Exchange exchange, String id) throws IOException {
    ServedJob job = queue.find(id);
    Spool spool = job.spool();
    if (!job.ended().isDone()) {
      throw new ApiException(409, "the job is not done yet");
    }
    Tape result = spool.result();
    OutputStream out = exchange.begin(200, "application/octet-stream", result.length());
    result.copyTo(
        (bytes, offset, length) -> {
          job.touch();
          try {
            out.write(bytes, offset, length);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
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
