package dev.shardsort.coordinator.http.client;

import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.Keep;
import dev.shardsort.input.Source;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.location.Outputs;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.output.Output;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.support.text.Printable;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * A job on a standing cluster, from a client's side. It rides through broken connections and
 * restarts.
 *
 * <p>The calling thread only polls the job, which renews its lease and shows a lost coordinator.
 * Transfers, which may block for any time on the user's pipes, run on another.
 */
final class RemoteJob {
  private static final Duration POLL = Duration.ofSeconds(1);

  private final ClusterClient client;
  private final String id;
  private final Cancellation stop;
  private final Cancellation cancellation;
  private final Progress progress;
  private final long startNanos = System.nanoTime();
  private final AtomicLong transferNanos = new AtomicLong();
  private final AtomicLong fetchedBytes = new AtomicLong();
  private final boolean stored;
  private final boolean isOwn;
  private String shownState = "";

  /** {@code job} is as the API shows it. It {@code isOwn} if this client has submitted it. */
  RemoteJob(
      ClusterClient client, JsonObject job, boolean isOwn, Cancellation stop, Progress progress) {
    this.isOwn = isOwn;
    this.client = client;
    this.id = job.text("id");
    this.stored = job.is("stored");
    this.stop = stop;
    this.cancellation = stop.child();
    this.progress = progress;
  }

  String id() {
    return id;
  }

  /** Sends one input. A file is sent again if the coordinator was restarted meanwhile. */
  void upload(int index, Source source) {
    long start = System.nanoTime();
    for (boolean sent = false; !sent; ) {
      try {
        transfer(
            () -> client.upload(id, index, sink -> source.copyTo(cancellation.guard(sink))),
            job -> {});
        sent = true;
      } catch (SortException e) {
        if (e.kind() != SortException.Kind.CLUSTER) {
          throw e;
        }
        // A coordinator that refuses an upload just hangs up; the job knows why.
        JsonObject job = poll(0);
        sent =
            job.has("restarts")
                && !(job.has("missingInputs")
                    && job.numbers("missingInputs").contains((long) index));
        if (!sent && !(stored && source.isRepeatable() && Reconnection.isBrokenConnection(e))) {
          throw e;
        }
      }
    }
    transferNanos.addAndGet(System.nanoTime() - start);
  }

  /** For a job that writes its output itself. */
  SortReport awaitReport() {
    return report(awaitDone());
  }

  /**
   * Writes the whole output or, unless it is large and goes to a stream, none. It starts again if
   * the job does, since that may cut other parts.
   */
  SortReport fetch(Destination destination, SortOptions options, boolean replacesInput) {
    while (true) {
      try (JobResources resources = NodeResources.of(options).openStreams(cancellation)) {
        Tape held = new Tape(resources.store());
        Optional<JsonObject> done;
        try (Output output = Outputs.open(destination, options, replacesInput, resources)) {
          ByteSink sink = output.downloadSink().orElseGet(() -> held.writer(cancellation));
          StreamDownload stream = output.canDiscard() ? null : new StreamDownload(sink, resources);
          sink = stream != null ? stream : sink;
          for (done = download(sink); done.isEmpty() && stream != null; done = download(sink)) {
            stream.restart();
          }
          if (done.isEmpty()) {
            continue;
          }
          SortReport report = report(done.get());
          Outputs.checkContent(
              destination, options, replacesInput, report.detected(), report.warnings());
          sink.finish();
          if (manifestOf(done.get())
              .map(Manifest::suffix)
              .filter(suffix -> !suffix.equals(options.get(Settings.PART_SUFFIX).orElse("")))
              .isEmpty()) {
            return commit(output, held, done.get());
          }
        }
        // The job has given the parts the ending of their format.
        SortOptions ending =
            options.with(Settings.PART_SUFFIX, manifestOf(done.get()).orElseThrow().suffix());
        try (JobResources own = NodeResources.of(options).openStreams(cancellation);
            Output output = Outputs.open(destination, ending, replacesInput, own)) {
          return commit(output, held, done.get());
        }
      }
    }
  }

  private SortReport commit(Output output, Tape held, JsonObject done) {
    output.acceptDownload(held, manifestOf(done).map(Manifest::parts).orElse(List.of()));
    output.commit(new byte[0]);
    return report(done);
  }

  private static Optional<Manifest> manifestOf(JsonObject done) {
    return done.has("manifest")
        ? Optional.of(Manifest.fromJson(done.object("manifest")))
        : Optional.empty();
  }

  /** Ends this client's transfers, and leaves the job as it is. */
  void detach() {
    cancellation.cancel();
  }

  /**
   * Also cancels the job or drops its output. After a signal, the output stays to be fetched.
   *
   * @param failure why this client gives up; empty if it has got all
   */
  void release(String failure) {
    detach();
    cancel(
        client,
        id,
        stop.isCancelled() ? Keep.ALWAYS : Keep.NEVER,
        stop.isCancelled() ? "" : failure);
  }

  /** A lost coordinator is not waited for. */
  static void cancel(ClusterClient client, String id, Keep keep, String failure) {
    CompletableFuture.runAsync(
            () -> client.cancel(id, keep, failure), task -> DaemonThreads.start("release", task))
        .completeOnTimeout(null, POLL.toMillis(), TimeUnit.MILLISECONDS)
        .exceptionally(unreachable -> null)
        .join();
  }

  /** Returns the job, which is then done; or nothing if it was restarted meanwhile. */
  private Optional<JsonObject> download(ByteSink sink) {
    JsonObject before = poll(0);
    show(before);
    // An older coordinator gives nothing before the job is done.
    if (!before.has("outputBytes")) {
      awaitDone();
    }
    fetchedBytes.set(0);
    try {
      transfer(
          () ->
              downloadAll(
                  before.numberOr("restarts", 0),
                  cancellation.guard(sink).counted(fetchedBytes::addAndGet)),
          this::show);
    } catch (SortException e) {
      if (e.kind() != SortException.Kind.CLUSTER
          || poll(0).numberOr("restarts", 0) == before.numberOr("restarts", 0)) {
        throw e;
      }
    }
    return Optional.of(awaitDone())
        .filter(done -> done.numberOr("restarts", 0) == before.numberOr("restarts", 0));
  }

  private void downloadAll(long restarts, ByteSink sink) {
    Reconnection reconnection = new Reconnection(cancellation, stored);
    for (boolean whole = false; !whole; ) {
      cancellation.check();
      long from = fetchedBytes.get();
      try {
        whole = client.download(id, restarts, from, isOwn, sink, transferNanos::addAndGet);
        reconnection.succeeded();
      } catch (SortException e) {
        if (fetchedBytes.get() > from) {
          reconnection.succeeded();
        }
        reconnection.failed(e);
      }
    }
  }

  private JsonObject awaitDone() {
    JsonObject job = poll(0);
    for (; !job.has("report"); job = poll((int) POLL.toSeconds())) {
      show(job);
    }
    return job;
  }

  private void show(JsonObject job) {
    String state = job.text("state");
    if (!state.equals(shownState)) {
      shownState = state;
      progress.startCounting(state, 0);
    }
    if (job.has("waitingFor")) {
      progress.update(
          new Progress.Snapshot("waiting for " + Printable.of(job.text("waitingFor")), 0, 0));
    } else if (job.has("progress")) {
      progress.update(Progress.Snapshot.fromJson(job.object("progress")));
    } else if (job.has("report") && job.has("outputBytes")) {
      progress.update(
          new Progress.Snapshot("download", fetchedBytes.get(), job.number("outputBytes")));
    } else if (job.has("jobsAhead")) {
      progress.update(
          new Progress.Snapshot("queued, " + job.number("jobsAhead") + " ahead,", 0, 0));
    }
  }

  /** Only that part of the transfers counts which the job's own time does not cover. */
  private SortReport report(JsonObject job) {
    long besideJob =
        TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos) - job.number("totalMillis");
    long transferMillis = TimeUnit.NANOSECONDS.toMillis(transferNanos.get());
    return ReportJson.fromJson(
        job.object("report"), Math.max(0, Math.min(besideJob, transferMillis)));
  }

  private void transfer(Runnable work, Consumer<JsonObject> watcher) {
    CompletableFuture<Void> done =
        CompletableFuture.runAsync(work, task -> DaemonThreads.start("transfer", task));
    while (!cancellation.await(done, POLL)) {
      watcher.accept(poll(0));
    }
  }

  /** Throws the error of a job that has failed or been cancelled. */
  private JsonObject poll(int waitSeconds) {
    JsonObject job =
        new Reconnection(cancellation, stored).retry(() -> client.poll(id, waitSeconds));
    if (job.has("error")) {
      throw SortException.cluster(job.text("error"));
    }
    return job;
  }
}
