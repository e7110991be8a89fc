package dev.shardsort.worker.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.shardsort.job.report.ResidentMemory;
import dev.shardsort.options.Settings;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.worker.AkkaSettings;
import dev.shardsort.worker.JobContext;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.Worker;
import dev.shardsort.worker.WorkerInfo;
import dev.shardsort.worker.data.DataClient;
import dev.shardsort.worker.data.DataServer;
import dev.shardsort.worker.data.DataService;
import dev.shardsort.worker.data.FolderAccess;
import dev.shardsort.worker.data.JobLinks;
import dev.shardsort.worker.wire.Message;
import dev.shardsort.worker.wire.NodeName;
import dev.shardsort.worker.wire.RpcClient;
import dev.shardsort.worker.wire.Transport;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One session of a worker JVM in a cluster. An actor system can join only once, so a worker that
 * has lost its coordinator closes this and makes another.
 */
final class WorkerSession implements AutoCloseable {
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(5);

  private final WorkerSettings settings;
  private final TimeoutClock clock = TimeoutClock.PROCESS;
  private final String coordinator;

  /** The coordinator bounds the tasks, and they their transfers. */
  private final ExecutorService pool =
      Executors.newCachedThreadPool(DaemonThreads.daemons("worker"));

  private final ExecutorService responders =
      Executors.newCachedThreadPool(DaemonThreads.daemons("responder"));
  private final CompletableFuture<String> ended = new CompletableFuture<>();
  private final String incarnation =
      Integer.toString(ThreadLocalRandom.current().nextInt(1 << 30), 36);
  private final OpenJobs jobs = new OpenJobs();
  private final NodeResources node;
  private final @Nullable FolderService folder;
  private final DataClient connections;
  private final DataServer data;
  private final ActorSystem<Void> system;

  private final Supplier<Optional<String>> trouble;
  private volatile @Nullable ActorRef<Worker.Command> workerActor;
  private volatile long heardNanos;
  private volatile boolean admitted;

  WorkerSession(
      WorkerSettings settings,
      InetSocketAddress address,
      @Nullable FolderService folder,
      Supplier<Optional<String>> trouble) {
    this.folder = folder;
    this.trouble = trouble;
    this.settings = settings;
    this.node = settings.resources();
    this.coordinator = Endpoint.format(address.getAddress()) + ":" + address.getPort();
    this.connections = settings.endpoint().dataClient();
    this.data = settings.endpoint().serveData(this::service);
    try {
      this.system = settings.endpoint().start(Behaviors.<Void>setup(this::spawnAll), "worker");
    } catch (RuntimeException e) {
      data.close();
      throw e;
    }
    heardNanos = clock.nanos();
    system.getWhenTerminated().thenRun(() -> ended.complete("the actor system stopped"));
  }

  /** To be completed with the reason to join anew, or failed if that would be in vain. */
  CompletableFuture<String> ended() {
    return ended;
  }

  Message.Heartbeat heartbeat(WorkerInfo self) {
    return new Message.Heartbeat(
        self, jobs.ids(), ResidentMemory.bytes(), trouble.get().orElse(null));
  }

  void heardFromCoordinator() {
    heardNanos = clock.nanos();
    admitted = true;
  }

  /** To be called each second. */
  void tick(IdleHeapShrinker memory) {
    jobs.reportActivityTo(memory);
    ActorRef<Worker.Command> worker = workerActor;
    if (worker != null && holdsJob()) {
      worker.tell(new Worker.Watch(settings.taskTimeoutSeconds()));
    }
  }

  boolean holdsJob() {
    return !jobs.ids().isEmpty();
  }

  boolean isAdmitted() {
    return admitted;
  }

  /** How long the coordinator has not been heard. */
  Duration silence() {
    return clock.since(heardNanos);
  }

  String describeSilence() {
    return admitted
        ? "the coordinator has stopped answering"
        : "the coordinator does not answer; check that it can reach "
            + NodeName.of(system.address())
            + ", that --join names its --host, and that both agree on --insecure";
  }

  /** The leave message lets the coordinator reassign this worker's part at once. */
  @Override
  public void close() {
    if (!system.getWhenTerminated().toCompletableFuture().isDone()) {
      NodeName.membershipActor(system, coordinator).tell(new Message.Leave(name(system)));
    }
    system.terminate();
    new Cancellation().await(system.getWhenTerminated().toCompletableFuture(), STOP_TIMEOUT);
    data.close();
    connections.close();
    // The pool is left open, since the jobs that were just ended free their files there.

    responders.shutdown();
  }

  private Behavior<Void> spawnAll(ActorContext<Void> context) {
    WorkerInfo self =
        settings.describe(name(context.getSystem()), folder == null ? null : folder.folder().id());
    Transport transport =
        new Transport(self.name(), Transport.Sender.artery(context.getSystem()), data, responders);
    Function<JobSpec, JobContext> opener = spec -> open(spec, self, transport);
    ActorRef<Worker.Command> worker =
        context.spawn(
            Worker.create(answer -> transport.send(coordinator, answer), opener, pool), "worker");
    // With no handler for their ends, an actor that stops takes the system along, and a new one
    // joins.
    context.watch(worker);
    workerActor = worker;
    context.watch(
        context.spawn(
            transport.behavior(message -> worker.tell((Worker.Command) message)),
            NodeName.TRANSPORT));
    context.watch(
        context.spawn(
            MembershipClient.create(self, coordinator, this),
            NodeName.MEMBERSHIP,
            AkkaSettings.heartbeatThreads()));
    return Behaviors.receive(Void.class).build();
  }

  private JobContext open(JobSpec spec, WorkerInfo self, Transport transport) {
    connections.forgetIdle();
    NodeResources resources = node.limitedTo(self.budgetFor(spec.options()));
    RpcClient.Limits limits = RpcClient.Limits.forTasks(resources.budget().threads());
    JobLinks links =
        new JobLinks(
            spec.id(),
            spec.options().has(Settings.COMPRESS_PROGRAM),
            connections,
            transport,
            node -> node.equals(coordinator) ? limits.withLongWaits() : limits);
    Peers peers = new Peers(self.name(), coordinator, links);
    ClusterJobContext context =
        new ClusterJobContext(
            spec,
            resources,
            peers,
            settings.dataRoots(),
            folder,
            pool,
            () -> jobs.remove(spec.id()));
    jobs.add(spec.id(), context);
    return context;
  }

  private DataService service(String id) {
    return folder != null && id.equals(FolderAccess.serviceOf(folder.folder().id()))
        ? folder
        : jobs.service(id);
  }

  private String name(ActorSystem<?> own) {
    return NodeName.of(own.address()) + "/" + incarnation;
  }
}
