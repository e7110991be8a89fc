package dev.shardsort.worker.cluster;

import dev.shardsort.options.Settings;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.worker.JobContext;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.WorkerInfo;
import dev.shardsort.worker.data.DataClient;
import dev.shardsort.worker.data.JobLinks;
import dev.shardsort.worker.wire.RpcClient;
import dev.shardsort.worker.wire.Transport;
import java.util.concurrent.Executor;

/** Opens a worker JVM's context for each job. */
record ClusterContextFactory(
    WorkerInfo self,
    String coordinator,
    WorkerSettings settings,
    Transport transport,
    DataClient connections,
    Executor pool,
    CurrentJob current)
    implements JobContext.Opener {
  @Override
  public JobContext open(JobSpec job) {
    connections.forgetIdle();
    NodeResources resources = settings.resources().limitedTo(self.budgetFor(job.options()));
    RpcClient.Limits limits = RpcClient.Limits.forTasks(resources.budget().threads());
    JobLinks links =
        new JobLinks(
            job.id(),
            job.options().has(Settings.COMPRESS_PROGRAM),
            connections,
            transport,
            node -> node.equals(coordinator) ? limits.withLongWaits() : limits);
    ClusterJobContext context =
        new ClusterJobContext(
            job,
            resources,
            new Peers(self.name(), coordinator, links),
            settings.dataRoots(),
            pool,
            current::clear);
    current.set(context);
    return context;
  }
}
