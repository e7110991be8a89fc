package dev.shardsort.coordinator.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.shardsort.SortException;
import dev.shardsort.coordinator.scheduling.Coordinator;
import dev.shardsort.coordinator.scheduling.RecoveryPolicy;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.worker.Worker;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.data.DataServer;
import dev.shardsort.worker.data.DataService;
import dev.shardsort.worker.wire.NodeName;
import dev.shardsort.worker.wire.Transport;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;

/** The coordinator's actor system in a cluster. */
public final class CoordinatorNode implements AutoCloseable {
  /** They answer workers' calls on the Akka link, and may wait for the disk. */
  private static final int RESPONDER_THREADS = 4;

  private final Timeouts timeouts;
  private final ExecutorService responders = DaemonThreads.fixed("responder", RESPONDER_THREADS);
  private final KnownWorkers knownWorkers = new KnownWorkers();
  private final Map<String, DataService> dataServices = new ConcurrentHashMap<>();
  private final CompletableFuture<Actors> actors = new CompletableFuture<>();
  private final DataServer data;
  private final ActorSystem<Void> system;

  private record Actors(ActorRef<Coordinator.Command> coordinator, ActorRef<Object> registry) {}

  /** Starts listening. Workers may join from now on. */
  public CoordinatorNode(Endpoint endpoint, Timeouts timeouts) {
    this.timeouts = timeouts;
    this.data = endpoint.serveData(this::dataService);
    try {
      this.system = endpoint.start(Behaviors.<Void>setup(this::spawnAll), "coordinator");
    } catch (RuntimeException e) {
      data.close();
      throw e;
    }
    system
        .getWhenTerminated()
        .thenRun(
            () -> actors.completeExceptionally(new IllegalStateException("no actors started")));
    actors.join();
  }

  /** What workers give to {@code --join}. */
  public String address() {
    return NodeName.of(system.address());
  }

  /** The workers that are ready for work. */
  public List<WorkerStatus> workers() {
    return knownWorkers.workers();
  }

  public KnownWorkers knownWorkers() {
    return knownWorkers;
  }

  /** Completes when the actor system has stopped, for whatever reason. */
  public CompletableFuture<?> stopped() {
    return system.getWhenTerminated().toCompletableFuture();
  }

  /** A driver for one job. */
  public ClusterDriver driver(String jobId) {
    return new ClusterDriver(job -> this, jobId);
  }

  @Override
  public void close() {
    system.terminate();
    data.close();
    responders.shutdown();
  }

  ActorRef<Coordinator.Command> coordinator() {
    return actors.join().coordinator;
  }

  RecoveryPolicy recovery() {
    return new RecoveryPolicy(true, timeouts.noWorkerSeconds());
  }

  /** The data services of running jobs, by job id. */
  Map<String, DataService> dataServices() {
    return dataServices;
  }

  /** Saves waiting for the silence of a worker on this machine. */
  public void processEnded(long pid, String reason) {
    actors.join().registry.tell(new WorkerRegistry.ProcessEnded(pid, reason));
  }

  private Behavior<Void> spawnAll(ActorContext<Void> context) {
    ActorSystem<Void> own = context.getSystem();
    Transport transport =
        new Transport(NodeName.of(own.address()), Transport.Sender.artery(own), data, responders);
    ActorRef<Coordinator.Command> coordinator = context.spawn(Coordinator.create(), "coordinator");
    Consumer<Object> inbox =
        message -> coordinator.tell(new Coordinator.AttemptFinished((Worker.Finished) message));
    Behavior<Object> registry =
        Behaviors.supervise(WorkerRegistry.create(coordinator, transport, timeouts, knownWorkers))
            .onFailure(SupervisorStrategy.resume());
    // With no handler for their ends, an actor that stops takes the system along.
    context.watch(coordinator);
    context.watch(context.spawn(transport.behavior(inbox), NodeName.TRANSPORT));
    actors.complete(
        new Actors(
            coordinator, context.spawn(registry, NodeName.MEMBERSHIP, Endpoint.HEARTBEAT_THREADS)));
    return Behaviors.receive(Void.class).build();
  }

  private DataService dataService(String jobId) {
    DataService dataService = dataServices.get(jobId);
    if (dataService == null) {
      throw new SortException(SortException.Kind.CANCELLED, "the job has ended");
    }
    return dataService;
  }
}
