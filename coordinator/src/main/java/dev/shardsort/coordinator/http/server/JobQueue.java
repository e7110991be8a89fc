package dev.shardsort.coordinator.http.server;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.cluster.CoordinatorNode;
import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.coordinator.state.JobFolder;
import dev.shardsort.coordinator.state.JobStorage;
import dev.shardsort.coordinator.state.StateDirectory;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.key.LineOrdering;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.text.Printable;
import dev.shardsort.worker.cluster.IdleHeapShrinker;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A standing coordinator's jobs, from their admission until they are forgotten. */
final class JobQueue implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(JobQueue.class);

  /** So many of the jobs that ended last are remembered, even if no client waits for them. */
  private static final int HISTORY = 100;

  /** The most ended jobs that are remembered, beside those whose output is kept. */
  private static final int MAX_HISTORY = 5000;

  /** A job that writes a shared output is remembered for longer than a client may send it again. */
  private static final int RESEND_SECONDS = 600;

  private static final int MAX_KEPT_OUTPUTS = 500;

  /**
   * An output that a request has named within this time is being fetched, and is not dropped for
   * space.
   */
  private static final int IN_USE_SECONDS = 60;

  private final ServerSettings settings;
  private final @Nullable StateDirectory state;
  private final NodeResources resources;
  private final Map<String, ServerJob> jobs = new LinkedHashMap<>();
  private final JobRunner runner;
  private final IdleHeapShrinker memory = new IdleHeapShrinker();
  private final Metrics metrics;
  private long submitted;

  /** Takes up the jobs that are in the state directory. */
  JobQueue(CoordinatorNode node, ServerSettings settings, @Nullable StateDirectory state) {
    this.settings = settings;
    this.state = state;
    this.resources = NodeResources.of(settings.limits()).onDisk();
    this.runner = new JobRunner(node, resources, settings);
    this.metrics = new Metrics(node.knownWorkers(), node.knownFolders(), this::all);
    resources.diskTrouble().ifPresent(trouble -> LOG.warn("Uploads will fail: {}", trouble));
    if (state != null) {
      state.folders().stream()
          .flatMap(folder -> takeUp(folder).stream())
          .sorted(Comparator.comparing(job -> job.record().submitted()))
          .forEachOrdered(
              job -> add(job, () -> new SharedPaths(job.record().request(), settings.dataRoots())));
    }
  }

  /** Returns when the job is stored. A key that has made a job before gets that job again. */
  synchronized ServerJob submit(JobRequest request, String key) {
    String id = JobRequest.jobId(key);
    if (jobs.containsKey(id)) {
      if (!isSame(request, jobs.get(id).record().request())) {
        throw new ApiException(
            422, "the " + JobRequest.KEY_HEADER + " is that of job " + id + ", which is different");
      }
      return find(id);
    }
    checkRoom();
    try {
      SortSpec.check(request.options());
    } catch (SortException e) {
      throw e.kind() == SortException.Kind.CLUSTER
          ? SortException.usage("coordinator: " + e.getMessage())
          : e;
    }
    SharedPaths shared = new SharedPaths(request, settings.dataRoots());
    JobRecord record = JobRecord.of(id, request.with(LineOrdering.salted(request.options())));
    JobStorage storage = state == null ? JobStorage.TEMPORARY : state.folder(id);
    try {
      storage.save(record.toJson());
    } catch (SortException e) {
      // The next coordinator must not run a job that this one has refused.
      storage.remove();
      throw e;
    }
    ServerJob job = new ServerJob(record, storage, resources, metrics);
    add(job, () -> shared);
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

  /**
   * To be called each second: gives up jobs whose client has gone, and outputs that have been kept
   * long enough.
   */
  synchronized void sweep(Instant now) {
    int past = 0;
    long keptBytes = 0;
    List<ServerJob> all = all();
    for (ServerJob job : lastEndedFirst(all)) {
      int silentSeconds = job.tick();
      checkTime(job, silentSeconds, now);
      long bytes = job.record().output().map(JobRecord.Kept::bytes).orElse(0L);
      if (keptBytes > 0
          && keptBytes + bytes > settings.keeping().maxBytes()
          && silentSeconds > IN_USE_SECONDS) {
        job.dropOutput("newer outputs needed its space under the coordinator's --max-kept");
      } else {
        keptBytes += bytes;
      }
      if (job.ended().isDone()
          && job.record().output().isEmpty()
          && ++past > (isAwaited(job, silentSeconds, now) ? MAX_HISTORY : HISTORY)) {
        jobs.remove(job.id());
        job.forget();
      }
    }
    memory.observe(all.stream().anyMatch(job -> !job.ended().isDone()), submitted);
  }

  @Override
  public void close() {
    for (ServerJob job : all()) {
      job.cancel("the coordinator stopped");
      job.dropOutput("the coordinator stopped");
    }
    runner.close();
  }

  private synchronized void add(ServerJob job, Supplier<SharedPaths> paths) {
    jobs.put(job.id(), job);
    submitted++;
    if (!job.ended().isDone()) {
      runner.add(job, paths);
    }
  }

  /** The stored request may have a salt for {@code -R} that the coordinator chose. */
  private static boolean isSame(JobRequest asked, JobRequest stored) {
    SortOptions options =
        asked.options().has(Settings.RANDOM_SALT)
            ? stored.options()
            : stored.options().without(Settings.RANDOM_SALT);
    return asked.toJson().equals(stored.with(options).toJson());
  }

  /** Each job's end is read once, since a job may end during the sort. */
  private static List<ServerJob> lastEndedFirst(List<ServerJob> jobs) {
    return jobs.stream()
        .map(job -> Map.entry(job, job.record().ended().orElse(Instant.MAX)))
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Whether a client may yet ask how the job ended. */
  private boolean isAwaited(ServerJob job, int silentSeconds, Instant now) {
    JobRequest request = job.record().request();
    int seconds = Math.max(request.leaseSeconds(), request.output() == null ? 0 : RESEND_SECONDS);
    return !job.isReleased()
        && (request.detached() ? !isExpired(job, now) : silentSeconds <= seconds);
  }

  private boolean isExpired(ServerJob job, Instant now) {
    return job.record().endedBefore(now.minus(settings.keeping().time()));
  }

  private void checkRoom() {
    int most = settings.admission().maxJobs();
    if (jobs.values().stream().filter(job -> job.record().ending() == null).count() >= most) {
      throw new ApiException(
          429, "the queue is full: the coordinator takes " + most + " jobs; try again later");
    }
    if (jobs.values().stream().filter(job -> job.record().output().isPresent()).count()
        >= MAX_KEPT_OUTPUTS) {
      throw new ApiException(
          429,
          "the coordinator keeps "
              + MAX_KEPT_OUTPUTS
              + " outputs already; drop some with 'shardsort cancel --delete-output'");
    }
  }

  private void checkTime(ServerJob job, int silentSeconds, Instant now) {
    JobRecord record = job.record();
    if (!record.request().detached() || !record.missingInputs().isEmpty()) {
      if (silentSeconds > record.request().leaseSeconds()) {
        job.cancel("the job was cancelled, since its client went away");
        job.dropOutput("its client went away");
      }
    } else if (silentSeconds > IN_USE_SECONDS && isExpired(job, now)) {
      job.dropOutput("it was older than the coordinator's --keep-outputs");
    }
  }

  /** A job whose record cannot be used is shown as failed, and its files are left alone. */
  private Optional<ServerJob> takeUp(JobFolder folder) {
    try {
      Optional<JobRecord> stored = folder.load().map(json -> JobRecord.fromJson(folder.id(), json));
      if (stored.isEmpty()) {
        folder.removeIfUnacknowledged();
        return Optional.empty();
      }
      JobRecord record = stored.get();
      if (record.ending() == null) {
        LOG.info("Job {} is started again", record.id());
        record = record.restarted();
        folder.save(record.toJson());
      }
      return Optional.of(new ServerJob(record, folder, resources, metrics));
    } catch (RuntimeException e) {
      String error =
          "the job could not be restored from "
              + folder.path()
              + ": "
              + SortException.from(e).getMessage();
      LOG.warn("{}", Printable.of(error));
      JobRequest unknown = new JobRequest(SortOptions.DEFAULTS, List.of(), null, 1, false);
      JobRecord failed =
          JobRecord.of(folder.id(), unknown)
              .with(new JobRecord.Ending(ServerJob.State.FAILED, Instant.now(), error, null, null));
      return Optional.of(new ServerJob(failed, JobStorage.TEMPORARY, resources, metrics));
    }
  }
}
