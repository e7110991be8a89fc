package dev.shardsort.worker.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.worker.Pools;
import dev.shardsort.worker.Worker;
import dev.shardsort.worker.WorkerInfo;
import dev.shardsort.worker.wire.Link;
import dev.shardsort.worker.wire.NodeName;
import dev.shardsort.worker.wire.Wire;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * One stay of a worker JVM in a cluster. An actor system can join only once, so a worker that has
 * lost its coordinator closes this and makes another.
 */
final class Membership implements AutoCloseable {
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(5);

  /** Answering a pull is a copy or a read from disk. */
  private static final int RESPONDER_THREADS = 2;

  private final WorkerSettings settings;
  private final String coordinator;
  private final ExecutorService pool;
  private final ExecutorService responders = Pools.fixed("responder", RESPONDER_THREADS);
  private final CompletableFuture<String> parting = new CompletableFuture<>();
  private final String incarnation =
      Integer.toString(ThreadLocalRandom.current().nextInt(1 << 30), 36);
  private final ActorSystem<Void> system;
  private volatile @Nullable ClusterSites sites;

  Membership(WorkerSettings settings, InetSocketAddress address) {
    this.settings = settings;
    this.coordinator = Endpoint.spell(address.getAddress()) + ":" + address.getPort();
    this.pool = Pools.fixed("worker", settings.resources().budget().threads());
    this.system = settings.endpoint().start(Behaviors.<Void>setup(this::spawnAll), "worker");
    system.getWhenTerminated().thenRun(() -> parting.complete("the actor system stopped"));
  }

  /** Completes with the reason why this stay is over. */
  CompletableFuture<String> parting() {
    return parting;
  }

  void tell(IdleMemory memory) {
    ClusterSites current = sites;
    if (current != null) {
      memory.observe(current.jobId().isPresent(), current.jobsOpened());
    }
  }

  /** The goodbye lets the coordinator reassign this worker's part at once. */
  @Override
  public void close() {
    if (!system.getWhenTerminated().toCompletableFuture().isDone()) {
      NodeName.presence(system, coordinator).tell(new Wire.Goodbye(name(system)));
    }
    system.terminate();
    new Cancellation().await(system.getWhenTerminated().toCompletableFuture(), STOP_PATIENCE);
    pool.shutdown();
    responders.shutdown();
  }

  private Behavior<Void> spawnAll(ActorContext<Void> context) {
    WorkerInfo self = settings.describe(name(context.getSystem()));
    ClusterSites opener =
        new ClusterSites(
            self, coordinator, settings, Link.Carrier.artery(context.getSystem()), responders);
    sites = opener;
    Link link = opener.link();
    ActorRef<Worker.Command> worker =
        context.spawn(
            Worker.create(answer -> link.send(coordinator, answer), opener, pool), "worker");
    // With no handler for their ends, an actor that stops takes the system along, and a new one
    // joins.
    context.watch(worker);
    context.watch(
        context.spawn(
            link.behavior(message -> worker.tell((Worker.Command) message)), NodeName.LINK));
    context.watch(
        context.spawn(
            Attendance.create(self, coordinator, opener::jobId, parting),
            NodeName.PRESENCE,
            Endpoint.HEARTBEAT_THREADS));
    return Behaviors.receive(Void.class).build();
  }

  private String name(ActorSystem<?> own) {
    return NodeName.of(own.address()) + "/" + incarnation;
  }
}
