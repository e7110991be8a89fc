package dev.shardsort.coordinator.local;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.cluster.ClusterDriver;
import dev.shardsort.coordinator.cluster.CoordinatorNode;
import dev.shardsort.coordinator.cluster.Timeouts;
import dev.shardsort.coordinator.scheduling.JobFolders;
import dev.shardsort.job.Job;
import dev.shardsort.job.StepDriver;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.Sizes;
import dev.shardsort.options.SortOptions;
import dev.shardsort.worker.cluster.ChildWorker;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.security.Credentials;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Cluster mode with no standing cluster: worker JVMs on loopback that live for one job, with
 * credentials that never touch a disk.
 */
public final class LocalCluster implements AutoCloseable {
  private static final Duration START_TIMEOUT = Duration.ofMinutes(2);
  private static final Duration START_POLL = Duration.ofMillis(20);

  private final List<WorkerProcess> workers = new ArrayList<>();
  private @Nullable CoordinatorNode node;

  /** A driver that starts the cluster when it first needs it. */
  public StepDriver driver() {
    return new ClusterDriver(this::open, "own", () -> JobFolders.NONE);
  }

  @Override
  public void close() {
    if (node != null) {
      node.close();
    }
    workers.forEach(worker -> worker.process().destroyForcibly());
    workers.forEach(worker -> worker.process().onExit().join());
  }

  private CoordinatorNode open(Job job) {
    try {
      for (int i = 0; i < job.description().options().workers(); i++) {
        workers.add(new WorkerProcess());
      }
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.CLUSTER, "cannot start a worker", e);
    }
    Credentials credentials = Credentials.generate();
    CoordinatorNode started =
        new CoordinatorNode(new Endpoint(Endpoint.LOOPBACK, 0, credentials), timeouts());
    node = started;
    for (WorkerProcess worker : workers) {
      CompletionStage<String> exit = worker.ended();
      exit.thenAccept(reason -> started.processEnded(worker.process().pid(), reason));
      try {
        ChildWorker.instruct(
            worker.process().getOutputStream(),
            started.address(),
            limits(job.description().options()),
            credentials);
      } catch (IOException alreadyDead) {
        // The others do its part.
      }
    }
    awaitAll(started, job);
    return started;
  }

  /** Nobody will start another worker, but one that was frozen may still come back. */
  private static Timeouts timeouts() {
    return new Timeouts(Timeouts.DEFAULT.silenceSeconds(), Timeouts.DEFAULT.silenceSeconds());
  }

  /** The workers share this machine, so by default each gets a part of its cores and memory. */
  private static SortOptions limits(SortOptions job) {
    int workers = job.workers();
    int cores = (Runtime.getRuntime().availableProcessors() + workers - 1) / workers;
    long memoryBytes =
        Math.min(job.memoryBytes(), MemoryBudget.available(Long.MAX_VALUE) / workers);
    return job.with(Settings.PARALLEL, job.get(Settings.PARALLEL).orElse(cores))
        .without(Settings.BUFFER_SIZE)
        .with(Settings.BUFFER_SIZE, Sizes.format(memoryBytes));
  }

  private void awaitAll(CoordinatorNode started, Job job) {
    long start = System.nanoTime();
    while (started.workers().size()
            < workers.stream().filter(worker -> !worker.ended().isDone()).count()
        && System.nanoTime() - start < START_TIMEOUT.toNanos()) {
      job.cancellation().sleep(START_POLL);
    }
    List<Long> ready = started.workers().stream().map(status -> status.worker().pid()).toList();
    for (WorkerProcess worker : workers) {
      if (ready.isEmpty()) {
        throw SortException.cluster("no worker could start: " + worker.trouble());
      }
      if (!ready.contains(worker.process().pid())) {
        job.statistics().warn("a worker could not start: " + worker.trouble());
      }
    }
  }
}
