package dev.shardsort.coordinator.http.server;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.cluster.CoordinatorNode;
import dev.shardsort.input.Source;
import dev.shardsort.job.JobResources;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.StepDriver;
import dev.shardsort.options.Settings;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.progress.Progress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs a standing coordinator's jobs one at a time, in the order in which their input is complete.
 *
 * <p>On an idle cluster a large upload gets a head start: its shards are sorted as they arrive. It
 * loses that to any job whose input is complete first, so a client that stalls holds up nobody.
 */
final class JobRunner implements AutoCloseable {
  private final CoordinatorNode node;
  private final JobResources resources;
  private final ExecutorService waiters =
      Executors.newCachedThreadPool(DaemonThreads.daemons("upload"));
  private final ExecutorService runner = DaemonThreads.fixed("job", 1);
  private int runsUnderWay;
  private int runsBegun;
  private @Nullable HeadStart headStart;

  /**
   * {@code confirmed} completes when the upload is whole, and no other job may go first any more.
   */
  private record HeadStart(
      ServerJob job,
      Cancellation cancellation,
      Progress progress,
      CompletableFuture<Boolean> confirmed) {}

  JobRunner(CoordinatorNode node, JobResources resources) {
    this.node = node;
    this.resources = resources;
  }

  /** Does not wait. */
  void add(ServerJob job) {
    waiters.execute(
        () ->
            failingOnError(
                job,
                () -> {
                  boolean streams =
                      !job.options().is(Settings.SHARED_STORAGE)
                          && !job.options().is(Settings.MERGE);
                  if (streams
                      && job.files()
                          .upload(0)
                          .filter(first -> first.awaitLarge(job.cancellation()))
                          .isPresent()) {
                    offerHeadStart(job);
                  }
                  job.files().awaitUploads(job.cancellation());
                  ready(job);
                }));
  }

  /** To be called when all jobs have been cancelled. */
  @Override
  public void close() {
    waiters.shutdown();
    runner.shutdown();
    try {
      // A cancelled job removes its partial output as it unwinds.
      runner.awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void offerHeadStart(ServerJob job) {
    if (runsUnderWay > 0 || node.workers().isEmpty()) {
      return;
    }
    HeadStart early =
        new HeadStart(job, job.cancellation().child(), new Progress(), new CompletableFuture<>());
    headStart = early;
    List<Source> sources =
        job.files()
            .sources(
                (name, upload) -> upload.whileArriving(name, early.confirmed, early.cancellation));
    run(
        job,
        () -> {
          try {
            sort(job, sources, early.cancellation, early.progress);
          } catch (RuntimeException e) {
            if (!early.cancellation.isCancelled()) {
              throw e;
            }
          }
        });
  }

  private synchronized void ready(ServerJob job) {
    HeadStart early = headStart;
    headStart = null;
    if (early != null && early.job == job) {
      job.started(early.progress);
      early.confirmed.complete(true);
      return;
    }
    if (early != null) {
      early.cancellation.cancel();
    }
    run(
        job,
        () -> {
          job.cancellation().check();
          List<Source> sources = job.files().sources(job.cancellation());
          Progress progress = new Progress();
          job.started(progress);
          sort(job, sources, job.cancellation(), progress);
        });
  }

  private synchronized void run(ServerJob job, Runnable work) {
    runsUnderWay++;
    runner.execute(
        () -> {
          failingOnError(job, work);
          synchronized (this) {
            runsUnderWay--;
          }
        });
  }

  private void sort(
      ServerJob job, List<Source> sources, Cancellation cancellation, Progress progress) {
    // A job that has lost its head start runs twice, and workers ignore a name that has ended.
    StepDriver driver = node.driver(job.id() + "#" + ++runsBegun);
    job.done(
        new SortJob(job.options(), resources, cancellation, progress)
            .run(sources, job.files().destination(job.options()), driver));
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
