package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.job.Resources;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.Site;
import dev.shardsort.worker.WorkerInfo;
import dev.shardsort.worker.wire.Call;
import dev.shardsort.worker.wire.Calls;
import dev.shardsort.worker.wire.Link;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Opens a worker JVM's site for each job, and serves the current one's blocks to other workers. */
final class ClusterSites implements Site.Opener {
  private final WorkerInfo self;
  private final String coordinator;
  private final WorkerSettings settings;
  private final Link link;
  private final AtomicReference<@Nullable ClusterSite> current = new AtomicReference<>();
  private final AtomicLong jobsOpened = new AtomicLong();

  ClusterSites(
      WorkerInfo self,
      String coordinator,
      WorkerSettings settings,
      Link.Carrier carrier,
      Executor responders) {
    this.self = self;
    this.coordinator = coordinator;
    this.settings = settings;
    this.link = new Link(self.name(), carrier, this::answer, responders);
  }

  @Override
  public Site open(JobSpec job) {
    Resources resources = settings.resources().with(self.budgetFor(job.options()));
    Calls.Limits limits = Calls.Limits.forTasks(resources.budget().threads());
    Peers peers =
        new Peers(
            self.name(),
            coordinator,
            cancellation -> new Calls(link, job.id(), limits, cancellation));
    ClusterSite site =
        new ClusterSite(job, resources, peers, settings.dataRoots(), () -> current.set(null));
    current.set(site);
    jobsOpened.incrementAndGet();
    return site;
  }

  Link link() {
    return link;
  }

  /** The job whose shards this worker holds. */
  Optional<String> jobId() {
    return Optional.ofNullable(current.get()).map(ClusterSite::jobId);
  }

  long jobsOpened() {
    return jobsOpened.get();
  }

  private byte[] answer(String jobId, Call call) {
    ClusterSite site = current.get();
    if (site == null || !site.jobId().equals(jobId) || !(call instanceof Call.ReadBlocks read)) {
      throw new SortException(SortException.Kind.CLUSTER, self.name() + " no longer has the job");
    }
    return site.read(read.ranges());
  }
}
