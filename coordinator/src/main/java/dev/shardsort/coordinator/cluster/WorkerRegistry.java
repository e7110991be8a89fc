package dev.shardsort.coordinator.cluster;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Down;
import akka.cluster.typed.Join;
import dev.shardsort.coordinator.scheduling.Coordinator;
import dev.shardsort.support.Version;
import dev.shardsort.support.text.HumanUnits;
import dev.shardsort.worker.WorkerInfo;
import dev.shardsort.worker.wire.Message;
import dev.shardsort.worker.wire.NodeName;
import dev.shardsort.worker.wire.Transport;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The coordinator's side of membership. It admits workers, tells the {@link Coordinator} who comes
 * and goes, and is the only one in the cluster to down anybody.
 *
 * <p>A worker is judged by its own heartbeats and not by Akka's reachability, which is also what
 * other, perhaps confused, workers think of it. Silence is counted in ticks of this actor, so a
 * pause of this JVM is not held against anyone.
 */
final class WorkerRegistry extends AbstractBehavior<Object> {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerRegistry.class);

  /** By then several heartbeats are missing. */
  private static final int LATE_TICKS = 3;

  /** A second has passed. */
  private enum Tick {
    NOW
  }

  /** A worker's process is known to have ended. */
  record ProcessEnded(long pid, String reason) {}

  private final ActorRef<Coordinator.Command> coordinator;
  private final Transport transport;
  private final Timeouts timeouts;
  private final KnownWorkers knownWorkers;
  private final KnownFolders knownFolders;
  private final Cluster cluster;
  private final Map<String, Integer> silentTicks = new HashMap<>();

  /**
   * For how many ticks each worker has waited for another, which has a folder of the same identity,
   * to fall silent.
   */
  private final Map<String, Integer> waitingTicks = new HashMap<>();

  private WorkerRegistry(
      ActorContext<Object> context,
      ActorRef<Coordinator.Command> coordinator,
      Transport transport,
      Timeouts timeouts,
      KnownWorkers knownWorkers,
      KnownFolders knownFolders) {
    super(context);
    this.knownFolders = knownFolders;
    this.coordinator = coordinator;
    this.transport = transport;
    this.timeouts = timeouts;
    this.knownWorkers = knownWorkers;
    this.cluster = Cluster.get(context.getSystem());
    cluster.manager().tell(Join.create(cluster.selfMember().address()));
  }

  /** Keeps {@code knownWorkers}, which other threads read, to the workers that can take tasks. */
  static Behavior<Object> create(
      ActorRef<Coordinator.Command> coordinator,
      Transport transport,
      Timeouts timeouts,
      KnownWorkers knownWorkers,
      KnownFolders knownFolders) {
    return Behaviors.setup(
        context ->
            Behaviors.withTimers(
                timers -> {
                  timers.startTimerWithFixedDelay(
                      Tick.NOW, timeouts.clock().toRealTime(Duration.ofSeconds(1)));
                  return new WorkerRegistry(
                      context, coordinator, transport, timeouts, knownWorkers, knownFolders);
                }));
  }

  @Override
  public Receive<Object> createReceive() {
    return newReceiveBuilder()
        .onMessage(Message.JoinRequest.class, this::onJoinRequest)
        .onMessage(Message.Heartbeat.class, this::onHeartbeat)
        .onMessage(Message.Leave.class, leave -> lose(leave.worker(), KnownWorkers.STOPPED))
        .onMessage(ProcessEnded.class, this::onProcessEnded)
        .onMessageEquals(Tick.NOW, this::onTick)
        .build();
  }

  private Behavior<Object> onJoinRequest(Message.JoinRequest request) {
    if (!request.version().equals(Version.current())) {
      String reason =
          "it runs version " + request.version() + ", and the cluster " + Version.current();
      LOG.warn("Refused worker {}: {}", request.worker(), reason);
      return answer(request.worker(), new Message.Refused(reason));
    }
    for (String earlier : List.copyOf(silentTicks.keySet())) {
      if (!earlier.equals(request.worker())
          && NodeName.address(earlier).equals(NodeName.address(request.worker()))) {
        lose(earlier, "it was restarted");
      }
    }
    silentTicks.put(request.worker(), 0);
    return answer(request.worker(), new Message.Admitted());
  }

  private Behavior<Object> onHeartbeat(Message.Heartbeat heartbeat) {
    WorkerInfo worker = heartbeat.worker();
    String name = worker.name();
    if (silentTicks.replace(name, 0) == null) {
      return answer(name, new Message.Evicted(name));
    }

    WorkerStatus.State atRest =
        heartbeat.trouble() == null ? WorkerStatus.State.IDLE : WorkerStatus.State.UNHEALTHY;
    WorkerStatus status =
        new WorkerStatus(
            worker,
            heartbeat.jobIds().isEmpty() ? atRest : WorkerStatus.State.BUSY,
            heartbeat.residentBytes(),
            heartbeat.trouble(),
            heartbeat.jobIds().stream().map(ClusterDriver::jobOf).distinct().sorted().toList());
    String twin = worker.folder() == null ? null : knownFolders.nodeOf(worker.folder());
    if (knownWorkers.has(name)) {
      knownWorkers.update(status);
    } else if (twin != null) {
      return onTwin(worker, twin);
    } else if (isMember(NodeName.address(name))) {
      LOG.info("Worker {} joined with {}", worker.title(), HumanUnits.cores(worker.cores()));
      coordinator.tell(
          new Coordinator.WorkerJoined(
              worker,
              command -> transport.send(name, command),
              reason -> knownWorkers.leftOut(name, reason)));
      Optional.ofNullable(worker.folder()).ifPresent(folder -> knownFolders.joined(folder, name));
      knownWorkers.update(status);
    }
    for (String jobId : heartbeat.jobIds()) {
      coordinator.tell(new Coordinator.WorkerHolds(name, jobId));
    }
    return answer(name, new Message.Admitted());
  }

  /**
   * Only one process can have a folder, so the earlier one has died, or else the folder is a copy.
   */
  private Behavior<Object> onTwin(WorkerInfo worker, String twin) {
    waitingTicks.putIfAbsent(worker.name(), 0);
    if (silentTicks.getOrDefault(twin, 0) >= LATE_TICKS) {
      lose(twin, "it was restarted");
    } else if (waitingTicks.getOrDefault(worker.name(), 0) > 2 * LATE_TICKS) {
      String reason =
          "its --local-dir has the identity "
              + worker.folder()
              + ", as that of "
              + twin
              + " has; if it is a copy, remove its .shardsort";
      LOG.warn("Refused worker {}: {}", worker.name(), reason);
      return answer(worker.name(), new Message.Refused(reason));
    }
    return answer(worker.name(), new Message.Admitted());
  }

  private Behavior<Object> onProcessEnded(ProcessEnded ended) {
    for (WorkerStatus status : knownWorkers.workers()) {
      if (status.worker().pid() == ended.pid) {
        lose(status.worker().name(), ended.reason);
      }
    }
    return this;
  }

  private Behavior<Object> onTick() {
    coordinator.tell(new Coordinator.Tick());
    waitingTicks.replaceAll((name, ticks) -> ticks + 1);
    Set<Address> known = new HashSet<>(Set.of(cluster.selfMember().address()));
    for (String name : List.copyOf(silentTicks.keySet())) {
      int silence = silentTicks.merge(name, 1, Integer::sum);
      if (silence >= LATE_TICKS) {
        knownWorkers.late(name);
      }
      if (silence > timeouts.silenceSeconds()) {
        lose(name, "it has been silent for " + timeouts.silenceSeconds() + " s");
      } else {
        known.add(NodeName.address(name));
      }
    }
    for (Member member : cluster.state().getMembers()) {
      if (!member.status().equals(MemberStatus.down()) && !known.contains(member.address())) {
        cluster.manager().tell(new Down(member.address()));
      }
    }
    return this;
  }

  private Behavior<Object> lose(String name, String reason) {
    if (silentTicks.remove(name) != null) {
      waitingTicks.remove(name);
      knownFolders.lost(name);
      knownWorkers.lost(name, reason);
      transport.forget(name);
      coordinator.tell(new Coordinator.WorkerLost(name, reason));
    }
    return this;
  }

  /**
   * A member that is down counts. A worker that comes back on its fixed port would otherwise wait
   * some 20 s, until Akka has removed its earlier self.
   */
  private boolean isMember(Address address) {
    return StreamSupport.stream(cluster.state().getMembers().spliterator(), false)
        .anyMatch(member -> member.address().equals(address));
  }

  private Behavior<Object> answer(String worker, Message.Membership message) {
    NodeName.membershipActor(getContext().getSystem(), worker).tell(message);
    return this;
  }
}
