package dev.shardsort.coordinator.http.client;

import dev.shardsort.Mode;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.PartsSource;
import dev.shardsort.input.Source;
import dev.shardsort.job.JobResources;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.output.Output;
import dev.shardsort.output.PartsOutput;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.parts.Manifest;
import dev.shardsort.support.posix.FileNames;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.text.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * {@code sort --cluster}: one job on a standing cluster, from the client's side.
 *
 * <p>The calling thread only polls the job, which renews its lease and shows a lost coordinator.
 * Transfers, which may block for any time on the user's pipes, run on another.
 */
public final class RemoteSort {
  /** How long a killed client's job goes on. */
  private static final int LEASE_SECONDS = 10;

  private static final Duration POLL = Duration.ofSeconds(1);

  private final ClusterClient client;
  private final String id;
  private final Cancellation cancellation;
  private final Progress progress;
  private final long startNanos = System.nanoTime();
  private final AtomicLong transferNanos = new AtomicLong();
  private final AtomicLong fetchedBytes = new AtomicLong();

  private RemoteSort(
      ClusterClient client, String id, Cancellation cancellation, Progress progress) {
    this.progress = progress;
    this.client = client;
    this.id = id;
    this.cancellation = cancellation;
  }

  /** Sorts the sources into the destination, which gets all of the output or none. */
  public static SortReport run(
      ClusterClient client,
      SortOptions given,
      List<Source> sources,
      Destination destination,
      Cancellation stop,
      Progress progress) {
    SortOptions options = SystemLocale.resolveForCluster(given);
    if (options.has(Settings.WORKERS)
        || options.get(Settings.MODE).orElse(Mode.CLUSTER) != Mode.CLUSTER) {
      throw SortException.usage("--cluster goes with neither --workers nor another --mode");
    }
    SortSpec.check(options);
    List<JobSource> counted = JobSource.all(sources, progress, "upload");
    boolean shared = options.is(Settings.SHARED_STORAGE);
    boolean replacesInput = sources.stream().anyMatch(source -> source.isFile(destination.file()));
    Supplier<Output> opener = () -> Output.open(destination, options, replacesInput);
    String sharedOutput = shared ? sharedPath(opener, options) : null;
    try (Output output = sharedOutput == null ? opener.get() : null) {
      List<JobRequest.NamedInput> inputs =
          sources.stream().map(source -> describe(source, shared)).toList();
      String id = client.submit(new JobRequest(options, inputs, sharedOutput, LEASE_SECONDS));
      RemoteSort sort = new RemoteSort(client, id, stop.child(), progress);
      try {
        sort.transfer(() -> sort.uploadAll(counted, inputs), job -> {});
        return sort.report(output == null ? sort.awaitDone() : sort.fetch(output, options));
      } finally {
        sort.release();
      }
    }
  }

  /** Where the cluster can write the output itself, if it can. */
  private static @Nullable String sharedPath(Supplier<Output> opener, SortOptions options) {
    try (Output output = opener.get()) {
      if (output instanceof PartsOutput parts) {
        return parts.sharedFolder().map(folder -> folder.target().toString()).orElse(null);
      }
      // The coordinator goes by the name of the file itself, which a link may spell otherwise.
      return output
          .share()
          .filter(
              shared ->
                  shared
                      .compression()
                      .equals(options.compressionOf(shared.file().target().toString())))
          .map(shared -> shared.file().target().toString())
          .orElse(null);
    }
  }

  /** Pipes are uploaded even with shared storage, since no worker could open them. */
  private static JobRequest.NamedInput describe(Source source, boolean shared) {
    try {
      if (shared
          && source instanceof Source.OfPath named
          && Files.isRegularFile(named.path())
          && FileNames.isText(named.path().toRealPath())) {
        return new JobRequest.NamedInput(source.name(), named.path().toRealPath().toString());
      }
      if (shared
          && source instanceof PartsSource parts
          && FileNames.isText(parts.folder().toRealPath())) {
        return new JobRequest.NamedInput(
            parts.folder().toString(), parts.folder().toRealPath().toString());
      }
      return new JobRequest.NamedInput(source.name(), null);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  private void uploadAll(List<JobSource> sources, List<JobRequest.NamedInput> inputs) {
    long start = System.nanoTime();
    for (int i = 0; i < sources.size(); i++) {
      Source source = sources.get(i);
      if (inputs.get(i).path() == null) {
        client.upload(id, i, sink -> source.copyTo(cancellation.guard(sink)));
      }
    }
    transferNanos.addAndGet(System.nanoTime() - start);
  }

  private JsonObject awaitDone() {
    JsonObject job = poll(0);
    for (; !job.has("report"); job = poll((int) POLL.toSeconds())) {
      cancellation.check();
      show(job);
    }
    return job;
  }

  private void show(JsonObject job) {
    if (job.has("progress")) {
      progress.update(Progress.Snapshot.fromJson(job.object("progress")));
    } else if (job.has("outputBytes") && job.has("report")) {
      progress.startStage(
          () -> new Progress.Snapshot("download", fetchedBytes.get(), job.number("outputBytes")));
    } else {
      progress.startCounting(job.text("state"), 0);
    }
  }

  /**
   * Returns the job, which is then done. A stream cannot take bytes back, so it gets none until all
   * are here.
   */
  private JsonObject fetch(Output output, SortOptions options) {
    JsonObject job;
    if (output.isAtomic()) {
      job = download(output.sink());
    } else {
      try (PageStore store = JobResources.of(options).newStore(options)) {
        Tape whole = new Tape(store);
        ByteWriter writer = whole.writer(cancellation);
        job = download(writer);
        writer.finish();
        if (output instanceof PartsOutput parts) {
          parts.add(0, Manifest.fromJson(job.object("manifest")).parts(), whole);
        } else {
          whole.copyTo(cancellation.guard(output.sink()));
        }
      }
    }
    output.commit();
    return job;
  }

  private JsonObject download(ByteSink sink) {
    JsonObject job = poll(0);
    show(job);
    // An older coordinator gives nothing before the job is done.
    if (!job.has("outputBytes")) {
      awaitDone();
    }
    ByteSink counted = cancellation.guard(sink).counted(fetchedBytes::addAndGet);
    transfer(
        () -> {
          while (!client.download(id, fetchedBytes.get(), counted, transferNanos::addAndGet)) {
            cancellation.check();
          }
        },
        this::show);
    return awaitDone();
  }

  /** Only that part of the transfers counts which the job's own time does not cover. */
  private SortReport report(JsonObject job) {
    long besideJob =
        TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos) - job.number("totalMillis");
    return ReportJson.fromJson(
        job.object("report"),
        Math.max(0, Math.min(besideJob, TimeUnit.NANOSECONDS.toMillis(transferNanos.get()))));
  }

  private void transfer(Runnable work, Consumer<JsonObject> watcher) {
    CompletableFuture<Void> done =
        CompletableFuture.runAsync(work, task -> DaemonThreads.start("transfer", task));
    try {
      while (!cancellation.await(done, POLL)) {
        watcher.accept(poll(0));
      }
    } catch (SortException e) {
      // A coordinator that refuses an upload just hangs up; the job knows why.
      if (done.isDone() && e.kind() == SortException.Kind.CLUSTER) {
        poll(0);
      }
      throw e;
    }
  }

  /** Throws the error of a job that has failed or been cancelled. */
  private JsonObject poll(int waitSeconds) {
    JsonObject job = client.poll(id, waitSeconds);
    if (job.has("error")) {
      throw new SortException(SortException.Kind.CLUSTER, job.text("error"));
    }
    return job;
  }

  /** Spares the coordinator the wait for the lease's end; a lost one is not waited for. */
  private void release() {
    cancellation.cancel();
    CompletableFuture.runAsync(
            () -> client.cancel(id), task -> DaemonThreads.start("release", task))
        .completeOnTimeout(null, POLL.toMillis(), TimeUnit.MILLISECONDS)
        .exceptionally(unreachable -> null)
        .join();
  }
}
