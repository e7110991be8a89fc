package dev.shardsort.coordinator.http.server;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.cluster.ClusterDriver;
import dev.shardsort.coordinator.cluster.CoordinatorNode;
import dev.shardsort.coordinator.cluster.FolderSession;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.coordinator.scheduling.JobFolders;
import dev.shardsort.folders.WorkerDestination;
import dev.shardsort.folders.WorkerSource;
import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.report.Phase;
import dev.shardsort.location.Location;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.progress.Progress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a standing coordinator's jobs on its workers, each on a thread of its own. A large upload is
 * sorted while it arrives.
 */
final class JobRunner implements AutoCloseable {

  private final CoordinatorNode node;
  private final NodeResources resources;
  private final ServerSettings settings;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(DaemonThreads.daemons("job"));
  private final RunQueue queue = new RunQueue();

  JobRunner(CoordinatorNode node, NodeResources resources, ServerSettings settings) {
    this.node = node;
    this.resources = resources;
    this.settings = settings;
  }

  /** Does not wait. If {@code paths} throws, the job fails. */
  void add(ServerJob job, Supplier<SharedPaths> paths) {
    failingOnError(
        job,
        () -> {
          SharedPaths shared = paths.get();
          // Such jobs take their turns in the order of their requests.
          RunQueue.Turn turn = job.files().uploaded().isDone() ? queue.join(job, shared) : null;
          threads.execute(() -> failingOnError(job, () -> run(job, shared, turn)));
        });
  }

  /** To be called when all jobs have been cancelled. */
  @Override
  public void close() {
    threads.shutdown();
    try {
      // A cancelled job removes its partial output as it unwinds.
      threads.awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(ServerJob job, SharedPaths shared, RunQueue.@Nullable Turn taken) {
    if (!startsEarly(job)) {
      job.cancellation().await(job.files().uploaded());
    }
    try (RunQueue.Turn turn = taken != null ? taken : queue.join(job, shared)) {
      turn.await();
      sort(job, shared);
    }
  }

  /** It may wait for the first megabytes of an upload. */
  private boolean startsEarly(ServerJob job) {
    SortOptions options = optionsOf(job);
    return !options.is(Settings.SHARED_STORAGE)
        && !options.is(Settings.MERGE)
        && job.files().upload(0).filter(first -> first.awaitLarge(job.cancellation())).isPresent()
        && !node.workers().isEmpty();
  }

  private void sort(ServerJob job, SharedPaths shared) {
    job.cancellation().check();
    shared.checkStillConfined();
    shared
        .replacedInput()
        .ifPresent(stamp -> job.update(record -> checkNotYetReplaced(record, stamp)));
    FolderSession folders = node.folderSession(job.cancellation());
    ClusterDriver driver =
        node.driver(
            runName(job),
            () ->
                new JobFolders(
                    Set.copyOf(folders.folders()), shared.outputOnWorkers().isPresent()));
    ServerJob.Run run =
        new ServerJob.Run(
            new Progress(), driver::timeline, () -> awaited(folders), System.nanoTime());
    CompletableFuture<?> whole = job.files().uploaded().thenRun(() -> job.started(run));
    SortOptions options = optionsOf(job);
    if (shared.usesWorkers()) {
      run.progress()
          .during(
              Setting.nameOf(Phase.START),
              () ->
                  folders.begin(
                      shared.inputsOnWorkers(),
                      shared.outputOnWorkers(),
                      options.get(Settings.WORKERS)));
    }
    List<Source> sources =
        job.files().sources(shared, whole, maxUploadBytes(), job.cancellation()).stream()
            .map(
                source ->
                    source instanceof WorkerSource named
                        ? new WorkerSource(named.path(), folders)
                        : source)
            .toList();
    Destination destination =
        shared
            .outputOnWorkers()
            .<Destination>map(path -> new WorkerDestination(path, folders))
            .or(() -> shared.output().map(Location::destination))
            .orElseGet(job.files().result()::destination);
    job.done(
        new SortJob(
                options,
                resources,
                job.cancellation(),
                run.progress(),
                job.id(),
                job.record().request().options())
            .run(sources, destination, driver));
  }

  /** Whom a running job waits for, if anybody. */
  private Optional<String> awaited(FolderSession folders) {
    List<String> away = folders.away();
    if (!away.isEmpty()) {
      return Optional.of((away.size() == 1 ? "worker " : "workers ") + String.join(", ", away));
    }
    return node.workers().isEmpty() ? Optional.of("workers") : Optional.empty();
  }

  /** Sorting a finished output once more would count or add some records twice. */
  private static JobRecord checkNotYetReplaced(JobRecord record, String stamp) {
    if (record.replacedInput() != null && !record.replacedInput().equals(stamp)) {
      throw SortException.input(
          record.request().output()
              + " is an input too, and has changed since the job first ran; it was probably finished just before the coordinator stopped");
    }
    return record.replacing(stamp);
  }

  /** A job may run twice, and workers ignore a name that has ended. */
  private static String runName(ServerJob job) {
    return job.id() + "#" + Long.toHexString(ThreadLocalRandom.current().nextLong());
  }

  /** A client's temporary directory means nothing here, and must not be a way around the roots. */
  private SortOptions optionsOf(ServerJob job) {
    JobRequest request = job.record().request();
    long sharedInputs = request.inputs().stream().filter(input -> input.path() != null).count();
    return request
        .options()
        .without(Settings.TEMPORARY_DIRECTORY)
        .with(Settings.SHARED_STORAGE, request.output() != null || sharedInputs > 0);
  }

  private long maxUploadBytes() {
    return settings.admission().maxUploadBytes();
  }

  private static void failingOnError(ServerJob job, Runnable work) {
    try {
      work.run();
    } catch (ApiException e) {
      job.fail(String.valueOf(e.getMessage()));
    } catch (RuntimeException | Error e) {
      job.fail(SortException.from(e).getMessage());
    }
  }
}
