package dev.shardsort.coordinator.local;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.cluster.ClusterDriver;
import dev.shardsort.coordinator.cluster.CoordinatorNode;
import dev.shardsort.coordinator.cluster.Timeouts;
import dev.shardsort.job.OpenedJob;
import dev.shardsort.job.StepDriver;
import dev.shardsort.options.Settings;
import dev.shardsort.options.Sizes;
import dev.shardsort.options.SortOptions;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.support.concurrent.Cancellation;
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

  private final List<Process> workers = new ArrayList<>();
  private @Nullable CoordinatorNode node;

  /** A driver that starts the cluster when it first needs it. */
  public StepDriver driver() {
    return new ClusterDriver(this::open, "own");
  }

  @Override
  public void close() {
    if (node != null) {
      node.close();
    }
    workers.forEach(Process::destroyForcibly);
    workers.forEach(worker -> worker.onExit().join());
  }

  private CoordinatorNode open(OpenedJob job) {
    try {
      for (int i = 0; i < job.options().workers(); i++) {
        workers.add(start());
      }
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.CLUSTER, "cannot start a worker", e);
    }
    Credentials credentials = Credentials.generate();
    CoordinatorNode started =
        new CoordinatorNode(new Endpoint(Endpoint.LOOPBACK, 0, credentials), timeouts());
    node = started;
    for (Process worker : workers) {
      CompletionStage<Process> exit = worker.onExit();
      exit.thenRun(() -> started.processEnded(worker.pid()));
      try {
        ChildWorker.instruct(
            worker.getOutputStream(), started.address(), limits(job.options()), credentials);
      } catch (IOException alreadyDead) {
        // The others do its part.
      }
    }
    awaitAll(workers, started, job.cancellation());
    return started;
  }

  /** Nobody will start another worker, but one that was frozen may still come back. */
  private static Timeouts timeouts() {
    return new Timeouts(Timeouts.DEFAULT.silenceSeconds(), Timeouts.DEFAULT.silenceSeconds());
  }

  private static Process start() throws IOException {
    String flagFile = System.getProperty("shardsort.nodeOptions");
    List<String> command =
        ChildJvm.command(flagFile == null ? List.of() : List.of("@" + flagFile), ChildWorker.class);
    return new ProcessBuilder(command)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(ProcessBuilder.Redirect.DISCARD)
        .start();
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

  private static void awaitAll(
      List<Process> workers, CoordinatorNode node, Cancellation cancellation) {
    long start = System.nanoTime();
    while (node.workers().size() < workers.stream().filter(Process::isAlive).count()
        && System.nanoTime() - start < START_TIMEOUT.toNanos()) {
      cancellation.sleep(START_POLL);
    }
    if (node.workers().isEmpty()) {
      throw new SortException(
          SortException.Kind.CLUSTER,
          "no worker could start; 'shardsort worker' run by hand shows why");
    }
  }
}
