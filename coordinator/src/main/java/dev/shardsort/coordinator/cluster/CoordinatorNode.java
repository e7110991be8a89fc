package dev.shardsort.coordinator.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.shardsort.SortException;
import dev.shardsort.coordinator.Coordinator;
import dev.shardsort.coordinator.Recovery;
import dev.shardsort.job.Driver;
import dev.shardsort.worker.Pools;
import dev.shardsort.worker.Worker;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.wire.Call;
import dev.shardsort.worker.wire.Link;
import dev.shardsort.worker.wire.NodeName;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;

/** The coordinator's actor system in a cluster. */
public final class CoordinatorNode implements AutoCloseable {
  /** They read input and spool output for all workers, and mostly wait for the disk. */
  private static final int RESPONDER_THREADS = 4;

  private final Patience patience;
  private final ExecutorService responders = Pools.fixed("responder", RESPONDER_THREADS);
  private final Map<String, WorkerStatus> workers = new ConcurrentSkipListMap<>();
  private final Map<String, Depot> depots = new ConcurrentHashMap<>();
  private final CompletableFuture<Actors> actors = new CompletableFuture<>();
  private final ActorSystem<Void> system;

  private record Actors(ActorRef<Coordinator.Command> coordinator, ActorRef<Object> roster) {}

  /** Starts listening. Workers may join from now on. */
  public CoordinatorNode(Endpoint endpoint, Patience patience) {
    this.patience = patience;
    this.system = endpoint.start(Behaviors.<Void>setup(this::spawnAll), "coordinator");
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
    return List.copyOf(workers.values());
  }

  /** Completes when the actor system has stopped, for whatever reason. */
  public CompletableFuture<?> stopped() {
    return system.getWhenTerminated().toCompletableFuture();
  }

  /** A driver for one job. The caller sees to it that only one job is driven at a time. */
  public Driver driver(String jobId) {
    return new ClusterDriver(this, jobId);
  }

  @Override
  public void close() {
    system.terminate();
    responders.shutdown();
  }

  ActorRef<Coordinator.Command> coordinator() {
    return actors.join().coordinator;
  }

  Recovery recovery() {
    return new Recovery(true, patience.noWorkerSeconds());
  }

  /** The depots of running jobs, by job id. */
  Map<String, Depot> depots() {
    return depots;
  }

  /** Saves waiting for the silence of a worker on this machine. */
  void processEnded(long pid) {
    actors.join().roster.tell(new Roster.ProcessEnded(pid));
  }

  private Behavior<Void> spawnAll(ActorContext<Void> context) {
    ActorSystem<Void> own = context.getSystem();
    Link link =
        new Link(NodeName.of(own.address()), Link.Carrier.artery(own), this::answer, responders);
    ActorRef<Coordinator.Command> coordinator = context.spawn(Coordinator.create(), "coordinator");
    Consumer<Object> inbox =
        message -> coordinator.tell(new Coordinator.AttemptFinished((Worker.Finished) message));
    Behavior<Object> roster =
        Behaviors.supervise(Roster.create(coordinator, link, patience, workers))
            .onFailure(SupervisorStrategy.resume());
    // With no handler for their ends, an actor that stops takes the system along.
    context.watch(coordinator);
    context.watch(context.spawn(link.behavior(inbox), NodeName.LINK));
    actors.complete(
        new Actors(
            coordinator, context.spawn(roster, NodeName.PRESENCE, Endpoint.HEARTBEAT_THREADS)));
    return Behaviors.receive(Void.class).build();
  }

  private byte[] answer(String jobId, Call call) {
    Depot depot = depots.get(jobId);
    if (depot == null) {
      throw new SortException(SortException.Kind.CANCELLED, "the job has ended");
    }
    return depot.answer(call);
  }
}
