package dev.shardsort.coordinator.http;

import dev.shardsort.Settings;
import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
import dev.shardsort.coordinator.cluster.CoordinatorNode;
import dev.shardsort.io.Source;
import dev.shardsort.job.Resources;
import dev.shardsort.job.SortJob;
import dev.shardsort.step.Recipe;
import dev.shardsort.worker.Pools;
import dev.shardsort.worker.cluster.IdleMemory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * A standing coordinator's jobs. They run one at a time, in the order in which their input arrives.
 */
final class JobQueue implements AutoCloseable {
  /** So many past jobs can still be asked about. */
  private static final int HISTORY = 100;

  private final CoordinatorNode node;
  private final ServerSettings settings;
  private final Resources resources;
  private final Map<String, ServedJob> jobs = new LinkedHashMap<>();
  private final ExecutorService waiters = Executors.newCachedThreadPool(Pools.daemons("upload"));
  private final ExecutorService runner = Pools.fixed("job", 1);
  private final IdleMemory memory = new IdleMemory();
  private final Metrics metrics;
  private long submitted;

  JobQueue(CoordinatorNode node, ServerSettings settings) {
    this.node = node;
    this.settings = settings;
    this.resources = Resources.of(settings.limits()).onDisk();
    this.metrics = new Metrics(node::workers, this::all);
  }

  synchronized ServedJob submit(JobRequest request) {
    int most = settings.admission().maxJobs();
    if (jobs.values().stream().filter(ServedJob::holdsFiles).count() >= most) {
      throw new ApiException(
          429, "the queue is full: the coordinator takes " + most + " jobs; try again later");
    }
    SortOptions options = optionsOf(request);
    Recipe.of(options);
    Spool spool = new Spool(request, resources, settings.dataRoots());
    ServedJob job = new ServedJob(request, spool, metrics);
    jobs.put(job.id(), job);
    submitted++;
    waiters.execute(
        () ->
            attempt(
                job,
                () -> {
                  List<Source> sources = spool.awaitSources(job.cancellation());
                  runner.execute(() -> attempt(job, () -> run(job, options, sources)));
                }));
    return job;
  }

  /** Finds a job and renews its lease. */
  synchronized ServedJob find(String id) {
    ServedJob job = jobs.get(id);
    if (job == null) {
      throw new ApiException(404, "the coordinator knows no job " + id);
    }
    job.touch();
    return job;
  }

  Metrics metrics() {
    return metrics;
  }

  synchronized List<ServedJob> all() {
    return List.copyOf(jobs.values());
  }

  /** To be called every {@link IdleMemory#PERIOD}: gives up jobs whose client has gone. */
  synchronized void sweep() {
    int past = 0;
    boolean busy = false;
    List<ServedJob> newestFirst = new ArrayList<>(jobs.values());
    Collections.reverse(newestFirst);
    for (ServedJob job : newestFirst) {
      if (job.holdsFiles() && job.isLeaseOver()) {
        job.cancel("the job was cancelled, since its client went away");
      }
      if (!job.holdsFiles() && ++past > HISTORY) {
        jobs.remove(job.id());
      }
      busy |= !job.ended().isDone();
    }
    memory.observe(busy, submitted);
  }

  @Override
  public void close() {
    all().forEach(job -> job.cancel("the coordinator stopped"));
    waiters.shutdown();
    runner.shutdown();
    try {
      // A cancelled job removes its partial output as it unwinds.
      runner.awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** A client's temporary directory means nothing here, and must not be a way around the roots. */
  private static SortOptions optionsOf(JobRequest request) {
    boolean shared =
        request.output() != null
            || request.inputs().stream().anyMatch(input -> input.path() != null);
    return request
        .options()
        .without(Settings.TEMPORARY_DIRECTORY)
        .with(Settings.SHARED_STORAGE, shared);
  }

  private void run(ServedJob job, SortOptions options, List<Source> sources) {
    job.cancellation().check();
    job.spool().checkStillConfined(settings.dataRoots());
    SortJob sort = new SortJob(options, resources, job.cancellation(), job.started());
    job.done(
        job.spool()
            .write(output -> sort.run(sources, output, node.driver(job.id())), job.cancellation()));
  }

  private static void attempt(ServedJob job, Runnable work) {
    try {
      work.run();
    } catch (ApiException e) {
      job.fail(String.valueOf(e.getMessage()));
    } catch (RuntimeException | OutOfMemoryError e) {
      job.fail(SortException.from(e).getMessage());
    }
  }
}
