package dev.shardsort.coordinator.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.shardsort.SortException;
import dev.shardsort.coordinator.scheduling.Coordinator;
import dev.shardsort.coordinator.scheduling.JobFolders;
import dev.shardsort.coordinator.scheduling.RecoveryPolicy;
import dev.shardsort.folders.OpenOutputs;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.worker.AkkaSettings;
import dev.shardsort.worker.Worker;
import dev.shardsort.worker.cluster.Endpoint;
import dev.shardsort.worker.data.DataClient;
import dev.shardsort.worker.data.DataServer;
import dev.shardsort.worker.data.DataService;
import dev.shardsort.worker.data.JobLinks;
import dev.shardsort.worker.wire.NodeName;
import dev.shardsort.worker.wire.RpcClient;
import dev.shardsort.worker.wire.Transport;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The coordinator's actor system in a cluster. */
public final class CoordinatorNode implements AutoCloseable {

  private final Timeouts timeouts;

  /**
   * They answer workers' calls on the Akka link. One that waits for a job's upload must not hold up
   * another job.
   */
  private final ExecutorService responders =
      Executors.newCachedThreadPool(DaemonThreads.daemons("responder"));

  private final KnownFolders knownFolders;
  private final OpenOutputs openOutputs = new OpenOutputs();
  private final DataClient connections;
  private final KnownWorkers knownWorkers = new KnownWorkers();
  private final Map<String, DataService> dataServices = new ConcurrentHashMap<>();
  private final CompletableFuture<Actors> actors = new CompletableFuture<>();
  private final DataServer data;
  private final ActorSystem<Void> system;

  private record Actors(
      ActorRef<Coordinator.Command> coordinator, ActorRef<Object> registry, Transport transport) {}

  /** One that knows no worker from an earlier process. */
  public CoordinatorNode(Endpoint endpoint, Timeouts timeouts) {
    this(endpoint, timeouts, new KnownFolders());
  }

  /** Starts listening. Workers may join from now on. */
  public CoordinatorNode(Endpoint endpoint, Timeouts timeouts, KnownFolders knownFolders) {
    this.knownFolders = knownFolders;
    this.connections = endpoint.dataClient();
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
  public ClusterDriver driver(String jobId, Supplier<JobFolders> folders) {
    return new ClusterDriver(job -> this, jobId, folders);
  }

  public KnownFolders knownFolders() {
    return knownFolders;
  }

  /**
   * For a job or a request that uses the workers' own folders. A call may take as long as its
   * worker lives.
   */
  public FolderSession folderSession(Cancellation cancellation) {
    connections.forgetIdle();
    RpcClient.Limits limits = RpcClient.Limits.forTasks(1).withEndlessWaits();
    return new FolderSession(
        this,
        new JobLinks(
            "", /* compress= */ false, connections, actors.join().transport, worker -> limits),
        cancellation);
  }

  @Override
  public void close() {
    system.terminate();
    data.close();
    connections.close();
    responders.shutdown();
  }

  ActorRef<Coordinator.Command> coordinator() {
    return actors.join().coordinator;
  }

  OpenOutputs openOutputs() {
    return openOutputs;
  }

  TimeoutClock clock() {
    return timeouts.clock();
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
        Behaviors.supervise(
                WorkerRegistry.create(coordinator, transport, timeouts, knownWorkers, knownFolders))
            .onFailure(SupervisorStrategy.resume());
    // With no handler for their ends, an actor that stops takes the system along.
    context.watch(coordinator);
    context.watch(context.spawn(transport.behavior(inbox), NodeName.TRANSPORT));
    actors.complete(
        new Actors(
            coordinator,
            context.spawn(registry, NodeName.MEMBERSHIP, AkkaSettings.heartbeatThreads()),
            transport));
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
