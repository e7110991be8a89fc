package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.job.JobResources;
import dev.shardsort.worker.JobContext;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.WorkerInfo;
import dev.shardsort.worker.wire.Rpc;
import dev.shardsort.worker.wire.RpcClient;
import dev.shardsort.worker.wire.Transport;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Opens a worker JVM's context for each job, and serves the current one's blocks to other workers.
 */
final class ClusterContextFactory implements JobContext.Opener {
  private final WorkerInfo self;
  private final String coordinator;
  private final WorkerSettings settings;
  private final Transport transport;
  private final AtomicReference<@Nullable ClusterJobContext> current = new AtomicReference<>();
  private final AtomicLong jobsOpened = new AtomicLong();

  ClusterContextFactory(
      WorkerInfo self,
      String coordinator,
      WorkerSettings settings,
      Transport.Sender sender,
      Executor responders) {
    this.self = self;
    this.coordinator = coordinator;
    this.settings = settings;
    this.transport = new Transport(self.name(), sender, this::answer, responders);
  }

  @Override
  public JobContext open(JobSpec job) {
    JobResources resources = settings.resources().with(self.budgetFor(job.options()));
    RpcClient.Limits limits = RpcClient.Limits.forTasks(resources.budget().threads());
    Peers peers =
        new Peers(
            self.name(),
            coordinator,
            cancellation -> new RpcClient(transport, job.id(), limits, cancellation));
    ClusterJobContext context =
        new ClusterJobContext(job, resources, peers, settings.dataRoots(), () -> current.set(null));
    current.set(context);
    jobsOpened.incrementAndGet();
    return context;
  }

  Transport transport() {
    return transport;
  }

  /** The job whose shards this worker holds. */
  Optional<String> jobId() {
    return Optional.ofNullable(current.get()).map(ClusterJobContext::jobId);
  }

  long jobsOpened() {
    return jobsOpened.get();
  }

  private byte[] answer(String jobId, Rpc call) {
    ClusterJobContext context = current.get();
    if (context == null
        || !context.jobId().equals(jobId)
        || !(call instanceof Rpc.ReadBlocks read)) {
      throw new SortException(SortException.Kind.CLUSTER, self.name() + " no longer has the job");
    }
    return context.read(read.ranges());
  }
}
