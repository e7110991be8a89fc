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
import dev.shardsort.support.Version;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.worker.WorkerInfo;
import dev.shardsort.worker.wire.Message;
import dev.shardsort.worker.wire.NodeName;
import java.time.Duration;
import java.util.List;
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

  private final WorkerInfo self;
  private final String coordinatorName;
  private final ActorRef<Message.Membership> coordinator;
  private final WorkerSession session;
  private final TimeoutClock clock = TimeoutClock.PROCESS;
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
      WorkerSession session) {
    super(context);
    this.self = self;
    this.coordinatorName = coordinatorName;
    this.coordinator = NodeName.membershipActor(context.getSystem(), coordinatorName);
    this.session = session;
  }

  static Behavior<Object> create(WorkerInfo self, String coordinator, WorkerSession session) {
    return Behaviors.setup(
        context -> {
          context.getSelf().tell(Tick.NOW);
          return new MembershipClient(context, self, coordinator, session);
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

    coordinator.tell(
        admitted
            ? session.heartbeat(self)
            : new Message.JoinRequest(self.name(), Version.current()));
    heartbeats += admitted && heartbeats < JOINING_TICKS ? 1 : 0;
    getContext()
        .scheduleOnce(
            clock.toRealTime(heartbeats < JOINING_TICKS ? JOINING_PERIOD : HEARTBEAT_PERIOD),
            getContext().getSelf(),
            Tick.NOW);
    return this;
  }

  private Behavior<Object> onAdmitted() {
    session.heardFromCoordinator();
    if (!admitted) {
      admitted = true;
      LOG.info("Joining {} as {}", coordinatorName, self.title());
      Cluster.get(getContext().getSystem())
          .manager()
          .tell(new JoinSeedNodes(List.of(NodeName.address(coordinatorName))));
    }
    return this;
  }

  private Behavior<Object> onEvicted(Message.Evicted evicted) {
    if (evicted.worker().equals(self.name())) {
      session.ended().complete("the coordinator no longer knows this worker");
    }
    return this;
  }

  private Behavior<Object> onRefused(Message.Refused refused) {
    session
        .ended()
        .completeExceptionally(
            SortException.cluster("the coordinator refused this worker: " + refused.reason()));
    return this;
  }
}
