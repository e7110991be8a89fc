package dev.shardsort.coordinator.http.server;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.cluster.CoordinatorNode;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.job.JobResources;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.SortSpec;
import dev.shardsort.worker.cluster.IdleHeapShrinker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A standing coordinator's jobs, from their admission until they are forgotten. */
final class JobQueue implements AutoCloseable {
  /** So many past jobs can still be asked about. */
  private static final int HISTORY = 100;

  private final ServerSettings settings;
  private final JobResources resources;
  private final Map<String, ServerJob> jobs = new LinkedHashMap<>();
  private final JobRunner runner;
  private final IdleHeapShrinker memory = new IdleHeapShrinker();
  private final Metrics metrics;
  private long submitted;

  JobQueue(CoordinatorNode node, ServerSettings settings) {

    this.settings = settings;
    this.resources = JobResources.of(settings.limits()).onDisk();
    this.runner = new JobRunner(node, resources);
    this.metrics = new Metrics(node::workers, this::all);
  }

  synchronized ServerJob submit(JobRequest request) {
    int most = settings.admission().maxJobs();
    if (jobs.values().stream().filter(ServerJob::holdsFiles).count() >= most) {
      throw new ApiException(
          429, "the queue is full: the coordinator takes " + most + " jobs; try again later");
    }
    SortOptions options = optionsOf(request);
    try {
      SortSpec.check(options);
    } catch (SortException e) {
      throw e.kind() == SortException.Kind.CLUSTER
          ? SortException.usage("coordinator: " + e.getMessage())
          : e;
    }
    JobFiles files = new JobFiles(request, resources, settings.dataRoots());
    ServerJob job = new ServerJob(request, options, files, metrics);
    jobs.put(job.id(), job);
    submitted++;
    runner.add(job);
    return job;
  }

  /** Finds a job and renews its lease. */
  synchronized ServerJob find(String id) {
    ServerJob job = jobs.get(id);
    if (job == null) {
      throw new ApiException(404, "the coordinator knows no job " + id);
    }
    job.touch();
    return job;
  }

  Metrics metrics() {
    return metrics;
  }

  synchronized List<ServerJob> all() {
    return List.copyOf(jobs.values());
  }

  /** To be called every {@link IdleHeapShrinker#PERIOD}: gives up jobs whose client has gone. */
  synchronized void sweep() {
    int past = 0;
    boolean busy = false;
    List<ServerJob> newestFirst = new ArrayList<>(jobs.values());
    Collections.reverse(newestFirst);
    for (ServerJob job : newestFirst) {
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
    runner.close();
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
}
