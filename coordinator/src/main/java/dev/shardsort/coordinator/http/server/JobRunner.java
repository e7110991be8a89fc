package dev.shardsort.coordinator.http.server;

import dev.shardsort.SortException;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.cluster.ClusterDriver;
import dev.shardsort.coordinator.cluster.CoordinatorNode;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.location.Location;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.progress.Progress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a standing coordinator's jobs on its workers, one at a time, in the order in which their
 * input is complete. While the workers are busy, the coordinator sorts small jobs itself.
 *
 * <p>On an idle cluster a large upload gets a head start: its shards are sorted as they arrive. It
 * loses that to any job whose input is complete first, so a client that stalls holds up nobody.
 */
final class JobRunner implements AutoCloseable {
  /** One thread sorts this much in a fraction of a second. */
  private static final long SMALL_BYTES = 4 << 20;

  private final CoordinatorNode node;
  private final NodeResources resources;
  private final ServerSettings settings;
  private final ExecutorService waiters =
      Executors.newCachedThreadPool(DaemonThreads.daemons("upload"));
  private final ExecutorService onWorkers = DaemonThreads.fixed("job", 1);
  private final ExecutorService here = DaemonThreads.fixed("small-job", 1);

  private final RunQueue queue = new RunQueue();

  private @Nullable EarlyRun earlyRun;

  /**
   * {@code confirmed} completes when the upload is whole, and no other job may go first any more.
   */
  private record EarlyRun(
      ServerJob job,
      Cancellation cancellation,
      ServerJob.Run run,
      CompletableFuture<Boolean> confirmed) {}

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
          if (job.record().missingInputs().isEmpty()) {
            ready(job, shared);
          } else {
            waiters.execute(() -> failingOnError(job, () -> awaitUploads(job, shared)));
          }
        });
  }

  /** To be called when all jobs have been cancelled. */
  @Override
  public void close() {
    List.of(waiters, onWorkers, here).forEach(ExecutorService::shutdown);
    try {
      // A cancelled job removes its partial output as it unwinds.
      onWorkers.awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void awaitUploads(ServerJob job, SharedPaths shared) {
    SortOptions options = optionsOf(job);
    boolean streams = !options.is(Settings.SHARED_STORAGE) && !options.is(Settings.MERGE);
    if (streams
        && job.files()
            .upload(0)
            .filter(first -> first.awaitLarge(job.cancellation()))
            .isPresent()) {
      startEarly(job, shared);
    }
    job.files().awaitUploads(job.cancellation());
    ready(job, shared);
  }

  private synchronized void startEarly(ServerJob job, SharedPaths shared) {
    if (!queue.isEmpty() || node.workers().isEmpty()) {
      return;
    }
    ClusterDriver driver = newDriver(job);
    EarlyRun early =
        new EarlyRun(
            job, job.cancellation().child(), newRun(driver::timeline), new CompletableFuture<>());
    earlyRun = early;
    List<Source> sources =
        job.files().sources(shared, early.confirmed, maxUploadBytes(), early.cancellation);
    enqueue(
        job,
        () -> {
          try {
            job.done(
                new SortJob(optionsOf(job), resources, early.cancellation, early.run.progress())
                    .run(sources, job.files().result().destination(), driver));
          } catch (RuntimeException e) {
            if (!early.cancellation.isCancelled()) {
              throw e;
            }
          }
        });
  }

  private void ready(ServerJob job, SharedPaths shared) {
    boolean small = shared.areFiles() && job.uploaded(0) + shared.inputBytes() <= SMALL_BYTES;
    synchronized (this) {
      if (small && !queue.isEmpty()) {
        here.execute(
            () -> failingOnError(job, () -> sort(job, shared, ThreadDriver.SEQUENTIAL, List::of)));
        return;
      }
      EarlyRun early = earlyRun;
      earlyRun = null;
      if (early != null && early.job == job) {
        job.started(early.run);
        early.confirmed.complete(true);
        return;
      }
      if (early != null) {
        early.cancellation.cancel();
      }
      ClusterDriver driver = newDriver(job);
      enqueue(job, () -> sort(job, shared, driver, driver::timeline));
    }
  }

  private void enqueue(ServerJob job, Runnable work) {
    Runnable leave = queue.join(job);
    onWorkers.execute(
        () -> {
          failingOnError(job, work);
          leave.run();
        });
  }

  private void sort(
      ServerJob job,
      SharedPaths shared,
      StepDriver driver,
      Supplier<List<SortReport.Span>> timeline) {
    job.cancellation().check();
    shared.checkStillConfined();
    shared
        .replacedInput()
        .ifPresent(stamp -> job.update(record -> checkNotYetReplaced(record, stamp)));
    CompletableFuture<?> whole = CompletableFuture.completedFuture(true);
    List<Source> sources = job.files().sources(shared, whole, maxUploadBytes(), job.cancellation());
    Destination destination =
        shared.output().map(Location::destination).orElseGet(job.files().result()::destination);
    ServerJob.Run run = newRun(timeline);
    job.started(run);
    job.done(
        new SortJob(optionsOf(job), resources, job.cancellation(), run.progress())
            .run(sources, destination, driver));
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
  private ClusterDriver newDriver(ServerJob job) {
    return node.driver(job.id() + "#" + Long.toHexString(ThreadLocalRandom.current().nextLong()));
  }

  private static ServerJob.Run newRun(Supplier<List<SortReport.Span>> timeline) {
    return new ServerJob.Run(new Progress(), timeline, System.nanoTime());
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
