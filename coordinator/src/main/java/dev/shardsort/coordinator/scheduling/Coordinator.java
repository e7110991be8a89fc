package dev.shardsort.coordinator.scheduling;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.shardsort.SortException;
import dev.shardsort.worker.Worker;
import dev.shardsort.worker.WorkerInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The coordinator actor, the same for cores and for cluster nodes. It knows the workers, feeds
 * events to the running job's {@link JobState} and carries out its actions. It runs one job at a
 * time.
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

  /** Run a job. The last one must have ended. */
  record Start(JobHandle job) implements Command {}

  /** Add work to a job, if it is the running one. */
  record Extend(String jobId, Consumer<TaskScheduler> addition) implements Command {}

  /** Stop a job, if it is the running one. */
  record Cancel(String jobId) implements Command {}

  private final Map<String, WorkerJoined> workers = new LinkedHashMap<>();
  private @Nullable JobHandle job;

  private Coordinator(ActorContext<Command> context) {
    super(context);
  }

  public static Behavior<Command> create() {
    return Behaviors.setup(Coordinator::new);
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(AttemptFinished.class, this::onAttemptFinished)
        .onMessage(WorkerJoined.class, this::onWorkerJoined)
        .onMessage(WorkerLost.class, this::onWorkerLost)
        .onMessage(WorkerHolds.class, this::onWorkerHolds)
        .onMessage(Tick.class, tick -> apply(JobState::tick))
        .onMessage(Start.class, this::onStart)
        .onMessage(Extend.class, this::onExtend)
        .onMessage(Cancel.class, this::onCancel)
        .onSignal(PostStop.class, signal -> onStop())
        .build();
  }

  private Behavior<Command> onStart(Start start) {
    end(SortException.from(new CancellationException()));
    job = start.job;
    for (WorkerJoined joined : workers.values()) {
      apply(state -> state.workerJoined(joined.worker));
    }
    return this;
  }

  private Behavior<Command> onWorkerJoined(WorkerJoined joined) {
    workers.put(joined.worker.name(), joined);
    return apply(state -> state.workerJoined(joined.worker));
  }

  private Behavior<Command> onWorkerLost(WorkerLost lost) {
    workers.remove(lost.name);
    return apply(state -> state.workerLost(lost.name, lost.reason));
  }

  /** Mends a lost {@link Worker.EndJob}. */
  private Behavior<Command> onWorkerHolds(WorkerHolds holds) {
    if (!isRunning(holds.jobId)) {
      send(holds.name, new Worker.EndJob(holds.jobId));
    }
    return this;
  }

  private Behavior<Command> onAttemptFinished(AttemptFinished finished) {
    Worker.Finished answer = finished.answer;
    if (!isRunning(answer.jobId())) {
      return this;
    }
    return apply(
        state -> state.attemptFinished(answer.attempt(), answer.result(), answer.report()));
  }

  private Behavior<Command> onExtend(Extend extend) {
    return isRunning(extend.jobId) ? apply(state -> state.extend(extend.addition)) : this;
  }

  private Behavior<Command> onCancel(Cancel cancel) {
    if (isRunning(cancel.jobId)) {
      end(SortException.from(new CancellationException()));
    }
    return this;
  }

  private Behavior<Command> onStop() {
    end(SortException.cluster("the coordinator stopped"));
    return this;
  }

  /** A fault in one job's bookkeeping fails that job, not the coordinator. */
  private Behavior<Command> apply(Function<JobState, List<Action>> event) {
    JobHandle running = job;
    try {
      if (running != null) {
        event.apply(running.state()).forEach(action -> execute(running, action));
      }
    } catch (RuntimeException | Error e) {
      end(SortException.from(e));
    }
    return this;
  }

  private void execute(JobHandle running, Action action) {
    if (action instanceof Action.Assign assign) {
      send(assign.worker(), new Worker.Perform(running.spec(), assign.attempt(), assign.task()));
    } else if (action instanceof Action.CancelAttempt abandon) {
      send(abandon.worker(), new Worker.CancelAttempt(running.spec().id(), abandon.attempt()));
    } else if (action instanceof Action.Exclude exclude) {
      send(exclude.worker(), new Worker.EndJob(running.spec().id()));
      requireNonNull(workers.get(exclude.worker())).onLeftOut.accept(exclude.reason());
    } else if (action instanceof Action.ShardsSorted) {
      running.shardsSorted();
    } else if (action instanceof Action.Accept accept) {
      running.accept(accept);
    } else {
      end(action instanceof Action.Fail fail ? fail.cause() : null);
    }
  }

  private void end(@Nullable RuntimeException failure) {
    JobHandle ended = job;
    if (ended != null) {
      job = null;
      workers.keySet().forEach(worker -> send(worker, new Worker.EndJob(ended.spec().id())));
      ended.end(failure);
    }
  }

  private void send(String worker, Worker.Command command) {
    WorkerJoined joined = workers.get(worker);
    if (joined != null) {
      joined.mailbox.accept(command);
    }
  }

  private boolean isRunning(String jobId) {
    return job != null && job.spec().id().equals(jobId);
  }
}
