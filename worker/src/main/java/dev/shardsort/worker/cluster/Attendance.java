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
import dev.shardsort.Version;
import dev.shardsort.report.ResidentMemory;
import dev.shardsort.worker.WorkerInfo;
import dev.shardsort.worker.wire.NodeName;
import dev.shardsort.worker.wire.Wire;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A worker's side of membership: it knocks, joins the Akka cluster, and then sends heartbeats. */
final class Attendance extends AbstractBehavior<Object> {
  private static final Logger LOG = LoggerFactory.getLogger(Attendance.class);
  private static final Duration BEAT = Duration.ofMillis(500);

  /** A little longer than the coordinator waits for a heartbeat. */
  private static final Duration PATIENCE = Duration.ofSeconds(12);

  private final WorkerInfo self;
  private final String coordinatorName;
  private final ActorRef<Wire.Presence> coordinator;
  private final Supplier<Optional<String>> jobId;
  private final CompletableFuture<String> parting;
  private long lastHeardNanos = System.nanoTime();
  private boolean admitted;

  /** It is time to be heard. */
  private enum Beat {
    NOW
  }

  private Attendance(
      ActorContext<Object> context,
      WorkerInfo self,
      String coordinatorName,
      Supplier<Optional<String>> jobId,
      CompletableFuture<String> parting) {
    super(context);
    this.self = self;
    this.coordinatorName = coordinatorName;
    this.coordinator = NodeName.presence(context.getSystem(), coordinatorName);
    this.jobId = jobId;
    this.parting = parting;
  }

  /**
   * Completes {@code parting} with the reason to join anew, or fails it if that would be in vain.
   */
  static Behavior<Object> create(
      WorkerInfo self,
      String coordinator,
      Supplier<Optional<String>> jobId,
      CompletableFuture<String> parting) {
    return Behaviors.setup(
        context ->
            Behaviors.withTimers(
                timers -> {
                  timers.startTimerWithFixedDelay(Beat.NOW, Beat.NOW, Duration.ZERO, BEAT);
                  return new Attendance(context, self, coordinator, jobId, parting);
                }));
  }

  @Override
  public Receive<Object> createReceive() {
    return newReceiveBuilder()
        .onMessageEquals(Beat.NOW, this::onBeat)
        .onMessage(Wire.Admitted.class, message -> onAdmitted())
        .onMessage(Wire.Dismissed.class, this::onDismissed)
        .onMessage(Wire.Refused.class, this::onRefused)
        .build();
  }

  private Behavior<Object> onBeat() {
    if (System.nanoTime() - lastHeardNanos > PATIENCE.toNanos()) {
      parting.complete(
          admitted
              ? "the coordinator has stopped answering"
              : "the coordinator does not answer; it must be able to reach "
                  + NodeName.of(NodeName.address(self.name()))
                  + ", be joined at its own --host, and agree on --insecure");
    }
    coordinator.tell(
        admitted
            ? new Wire.Heartbeat(self, jobId.get().orElse(null), ResidentMemory.bytes())
            : new Wire.Knock(self.name(), Version.current()));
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

  private Behavior<Object> onDismissed(Wire.Dismissed dismissed) {
    if (dismissed.worker().equals(self.name())) {
      parting.complete("the coordinator no longer knows this worker");
    }
    return this;
  }

  private Behavior<Object> onRefused(Wire.Refused refused) {
    parting.completeExceptionally(
        new SortException(
            SortException.Kind.CLUSTER,
            "the coordinator refused this worker: " + refused.reason()));
    return this;
  }
}
