package dev.shardsort.coordinator.scheduling;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.shardsort.worker.Worker;
import dev.shardsort.worker.WorkerInfo;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The coordinator actor, the same for cores and for cluster nodes. It knows the workers, has a
 * {@link JobActor} for each running job, and passes every event to the jobs that it concerns.
 */
public final class Coordinator extends AbstractBehavior<Coordinator.Command> {
  /** What a coordinator is told. */
  public sealed interface Command {}

  /**
   * A worker is ready; {@code mailbox} delivers to it, at most once.
   *
   * @param onLeftOut is told why, when a job goes on without it
   */
  public record WorkerJoined(
      WorkerInfo worker, Consumer<Worker.Command> mailbox, Consumer<String> onLeftOut)
      implements Command {}

  /** A worker is gone, with all that it held. */
  public record WorkerLost(String name, String reason) implements Command {}

  /** A worker has answered. */
  public record AttemptFinished(Worker.Finished answer) implements Command {}

  /** A worker still has memory and files of this job. */
  public record WorkerHolds(String name, String jobId) implements Command {}

  /** A second has passed. Only a cluster needs to be told. */
  public record Tick() implements Command {}

  /** Run a job, beside any others. */
  record Start(JobHandle job) implements Command {}

  /** Add work to a job, if it is running. */
  record Extend(String jobId, Consumer<TaskScheduler> addition) implements Command {}

  /** Stop a job, if it is running. */
  record Cancel(String jobId) implements Command {}

  private record Ended(String jobId) implements Command {}

  private final Map<String, WorkerJoined> workers = new LinkedHashMap<>();
  private final Map<String, ActorRef<Command>> jobs = new HashMap<>();

  private Coordinator(ActorContext<Command> context) {
    super(context);
  }

  public static Behavior<Command> create() {
    return Behaviors.setup(Coordinator::new);
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(AttemptFinished.class, finished -> tell(finished.answer.jobId(), finished))
        .onMessage(Extend.class, extend -> tell(extend.jobId, extend))
        .onMessage(Cancel.class, cancel -> tell(cancel.jobId, cancel))
        .onMessage(Tick.class, this::tellAll)
        .onMessage(WorkerJoined.class, this::onWorkerJoined)
        .onMessage(WorkerLost.class, this::onWorkerLost)
        .onMessage(WorkerHolds.class, this::onWorkerHolds)
        .onMessage(Start.class, this::onStart)
        .onMessage(Ended.class, this::onEnded)
        .build();
  }

  private Behavior<Command> onStart(Start start) {
    String id = start.job.spec().id();
    ActorRef<Command> job = getContext().spawnAnonymous(JobActor.create(start.job));
    getContext().watchWith(job, new Ended(id));
    jobs.put(id, job);
    workers.values().forEach(job::tell);
    return this;
  }

  private Behavior<Command> onEnded(Ended ended) {
    jobs.remove(ended.jobId);
    return this;
  }

  private Behavior<Command> onWorkerJoined(WorkerJoined joined) {
    workers.put(joined.worker.name(), joined);
    return tellAll(joined);
  }

  private Behavior<Command> onWorkerLost(WorkerLost lost) {
    workers.remove(lost.name);
    return tellAll(lost);
  }

  /** Mends a lost {@link Worker.EndJob}. */
  private Behavior<Command> onWorkerHolds(WorkerHolds holds) {
    WorkerJoined worker = workers.get(holds.name);
    if (worker != null && !jobs.containsKey(holds.jobId)) {
      worker.mailbox.accept(new Worker.EndJob(holds.jobId));
    }
    return this;
  }

  private Behavior<Command> tell(String jobId, Command event) {
    ActorRef<Command> job = jobs.get(jobId);
    if (job != null) {
      job.tell(event);
    }
    return this;
  }

  private Behavior<Command> tellAll(Command event) {
    jobs.values().forEach(job -> job.tell(event));
    return this;
  }
}
