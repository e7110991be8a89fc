package dev.shardsort.coordinator.http.client;

import dev.shardsort.Mode;
import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.input.JobSource;
import dev.shardsort.input.Source;
import dev.shardsort.job.JobResources;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.AtomicFile;
import dev.shardsort.output.Destination;
import dev.shardsort.output.Output;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.storage.PageStore;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteWriter;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.posix.FileNames;
import dev.shardsort.support.progress.Progress;
import dev.shardsort.support.text.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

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
  private long transferNanos;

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
    try (Output output =
        Output.open(
            destination,
            options,
            sources.stream().anyMatch(source -> source.isFile(destination.file())))) {
      List<JobRequest.NamedInput> inputs =
          sources.stream().map(source -> describe(source, shared)).toList();
      String sharedOutput =
          shared && output instanceof AtomicFile file && file.isShareable()
              ? file.target().toString()
              : null;
      String id = client.submit(new JobRequest(options, inputs, sharedOutput, LEASE_SECONDS));
      RemoteSort sort = new RemoteSort(client, id, stop.child(), progress);
      try {
        sort.transfer(() -> sort.uploadAll(counted, inputs));
        JsonObject report = sort.awaitReport();
        if (sharedOutput == null) {
          sort.fetch(output, options);
        }
        return ReportJson.fromJson(report, TimeUnit.NANOSECONDS.toMillis(sort.transferNanos));
      } finally {
        sort.release();
      }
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
      return new JobRequest.NamedInput(source.name(), null);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  private void uploadAll(List<JobSource> sources, List<JobRequest.NamedInput> inputs) {
    for (int i = 0; i < sources.size(); i++) {
      Source source = sources.get(i);
      if (inputs.get(i).path() == null) {
        client.upload(id, i, sink -> source.copyTo(cancellation.guard(sink)));
      }
    }
  }

  private JsonObject awaitReport() {
    progress.startCounting("queued", 0);
    while (true) {
      cancellation.check();
      JsonObject job = poll((int) POLL.toSeconds());
      if (job.has("report")) {
        return job.object("report");
      }
      if (job.has("progress")) {
        progress.update(Progress.Snapshot.fromJson(job.object("progress")));
      } else {
        progress.startCounting(job.text("state"), 0);
      }
    }
  }

  /** A stream cannot take bytes back, so it gets none until all are here. */
  private void fetch(Output output, SortOptions options) {
    if (output instanceof AtomicFile) {
      transfer(() -> client.download(id, cancellation.guard(output.sink()), progress));
    } else {
      try (PageStore store = JobResources.of(options).newStore(options)) {
        Tape whole = new Tape(store);
        ByteWriter writer = whole.writer(cancellation);
        transfer(() -> client.download(id, writer, progress));
        writer.finish();
        whole.copyTo(cancellation.guard(output.sink()));
      }
    }
    output.commit();
  }

  private void transfer(Runnable work) {
    long start = System.nanoTime();
    CompletableFuture<Void> done =
        CompletableFuture.runAsync(work, task -> DaemonThreads.start("transfer", task));
    try {
      while (!cancellation.await(done, POLL)) {
        poll(0);
      }
      transferNanos += System.nanoTime() - start;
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
