package dev.shardsort.worker.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.JoinSeedNodes;
import dev.shardsort.SortException;
import dev.shardsort.job.report.ResidentMemory;
import dev.shardsort.support.Version;
import dev.shardsort.worker.WorkerInfo;
import dev.shardsort.worker.wire.Message;
import dev.shardsort.worker.wire.NodeName;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A worker's side of membership: it asks to join, joins the Akka cluster, and then sends
 * heartbeats.
 */
final class MembershipClient extends AbstractBehavior<Object> {
  private static final Logger LOG = LoggerFactory.getLogger(MembershipClient.class);
  private static final Duration HEARTBEAT_PERIOD = Duration.ofSeconds(1);

  /** Until it is a member, a worker speaks more often, so that it is soon ready. */
  private static final Duration JOINING_PERIOD = Duration.ofMillis(250);

  /** So many messages are sent at that pace after the admission. */
  private static final int JOINING_TICKS = 12;

  /** A little longer than the coordinator waits for a heartbeat. */
  private static final Duration COORDINATOR_TIMEOUT = Duration.ofSeconds(12);

  private final WorkerInfo self;
  private final String coordinatorName;
  private final ActorRef<Message.Membership> coordinator;
  private final Supplier<Optional<String>> jobId;
  private final CompletableFuture<String> ended;
  private long lastHeardNanos = System.nanoTime();
  private boolean admitted;
  private int heartbeats;

  /** It is time to be heard. */
  private enum Tick {
    NOW
  }

  private MembershipClient(
      ActorContext<Object> context,
      WorkerInfo self,
      String coordinatorName,
      Supplier<Optional<String>> jobId,
      CompletableFuture<String> ended) {
    super(context);
    this.self = self;
    this.coordinatorName = coordinatorName;
    this.coordinator = NodeName.membershipActor(context.getSystem(), coordinatorName);
    this.jobId = jobId;
    this.ended = ended;
  }

  /** Completes {@code ended} with the reason to join anew, or fails it if that would be in vain. */
  static Behavior<Object> create(
      WorkerInfo self,
      String coordinator,
      Supplier<Optional<String>> jobId,
      CompletableFuture<String> ended) {
    return Behaviors.setup(
        context -> {
          context.getSelf().tell(Tick.NOW);
          return new MembershipClient(context, self, coordinator, jobId, ended);
        });
  }

  @Override
  public Receive<Object> createReceive() {
    return newReceiveBuilder()
        .onMessageEquals(Tick.NOW, this::onTick)
        .onMessage(Message.Admitted.class, message -> onAdmitted())
        .onMessage(Message.Evicted.class, this::onEvicted)
        .onMessage(Message.Refused.class, this::onRefused)
        .build();
  }

  private Behavior<Object> onTick() {
    if (System.nanoTime() - lastHeardNanos > COORDINATOR_TIMEOUT.toNanos()) {
      ended.complete(
          admitted
              ? "the coordinator has stopped answering"
              : "the coordinator does not answer; it must be able to reach "
                  + NodeName.of(NodeName.address(self.name()))
                  + ", be joined at its own --host, and agree on --insecure");
    }
    coordinator.tell(
        admitted
            ? new Message.Heartbeat(self, jobId.get().orElse(null), ResidentMemory.bytes())
            : new Message.JoinRequest(self.name(), Version.current()));
    heartbeats += admitted && heartbeats < JOINING_TICKS ? 1 : 0;
    getContext()
        .scheduleOnce(
            heartbeats < JOINING_TICKS ? JOINING_PERIOD : HEARTBEAT_PERIOD,
            getContext().getSelf(),
            Tick.NOW);
    return this;
  }

  private Behavior<Object> onAdmitted() {
    lastHeardNanos = System.nanoTime();
    if (!admitted) {
      admitted = true;
      LOG.info("Joining {} as {}", coordinatorName, self.name());
      Cluster.get(getContext().getSystem())
          .manager()
          .tell(new JoinSeedNodes(List.of(NodeName.address(coordinatorName))));
    }
    return this;
  }

  private Behavior<Object> onEvicted(Message.Evicted evicted) {
    if (evicted.worker().equals(self.name())) {
      ended.complete("the coordinator no longer knows this worker");
    }
    return this;
  }

  private Behavior<Object> onRefused(Message.Refused refused) {
    ended.completeExceptionally(
        new SortException(
            SortException.Kind.CLUSTER,
            "the coordinator refused this worker: " + refused.reason()));
    return this;
  }
}
