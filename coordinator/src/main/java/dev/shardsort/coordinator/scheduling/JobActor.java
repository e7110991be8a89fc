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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One running job. It feeds events to the job's {@link JobState}, carries out its actions, and
 * stops when the job ends. It knows of no other job: the workers divide themselves among them.
 */
final class JobActor extends AbstractBehavior<Coordinator.Command> {
  private final JobHandle job;
  private final Map<String, Coordinator.WorkerJoined> workers = new HashMap<>();
  private boolean ended;

  private JobActor(ActorContext<Coordinator.Command> context, JobHandle job) {
    super(context);
    this.job = job;
  }

  static Behavior<Coordinator.Command> create(JobHandle job) {
    return Behaviors.setup(context -> new JobActor(context, job));
  }

  @Override
  public Receive<Coordinator.Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Coordinator.AttemptFinished.class, finished -> onAnswer(finished.answer()))
        .onMessage(
            Coordinator.Extend.class, extend -> apply(state -> state.extend(extend.addition())))
        .onMessage(Coordinator.Tick.class, tick -> apply(JobState::tick))
        .onMessage(Coordinator.WorkerJoined.class, this::onWorkerJoined)
        .onMessage(Coordinator.WorkerLost.class, this::onWorkerLost)
        .onMessage(
            Coordinator.Cancel.class,
            cancel -> end(SortException.from(new CancellationException())))
        .onSignal(PostStop.class, signal -> end(SortException.cluster("the coordinator stopped")))
        .build();
  }

  private Behavior<Coordinator.Command> onAnswer(Worker.Finished answer) {
    return apply(
        state -> state.attemptFinished(answer.attempt(), answer.result(), answer.report()));
  }

  private Behavior<Coordinator.Command> onWorkerJoined(Coordinator.WorkerJoined joined) {
    workers.put(joined.worker().name(), joined);
    return apply(state -> state.workerJoined(joined.worker()));
  }

  private Behavior<Coordinator.Command> onWorkerLost(Coordinator.WorkerLost lost) {
    workers.remove(lost.name());
    return apply(state -> state.workerLost(lost.name(), lost.reason()));
  }

  private Behavior<Coordinator.Command> apply(Function<JobState, List<Action>> event) {
    try {
      event.apply(job.state()).forEach(this::execute);
    } catch (RuntimeException | Error e) {
      return end(SortException.from(e));
    }
    return ended ? Behaviors.stopped() : this;
  }

  private void execute(Action action) {
    if (action instanceof Action.Assign assign) {
      send(assign.worker(), new Worker.Perform(job.spec(), assign.attempt(), assign.task()));
    } else if (action instanceof Action.CancelAttempt abandon) {
      send(abandon.worker(), new Worker.CancelAttempt(job.spec().id(), abandon.attempt()));
    } else if (action instanceof Action.Exclude exclude) {
      send(exclude.worker(), new Worker.EndJob(job.spec().id()));
      requireNonNull(workers.get(exclude.worker())).onLeftOut().accept(exclude.reason());
    } else if (action instanceof Action.ShardsSorted) {
      job.shardsSorted();
    } else if (action instanceof Action.Accept accept) {
      job.accept(accept);
    } else {
      end(action instanceof Action.Fail fail ? fail.cause() : null);
    }
  }

  private Behavior<Coordinator.Command> end(@Nullable RuntimeException failure) {
    if (!ended) {
      ended = true;
      try {
        workers.keySet().forEach(worker -> send(worker, new Worker.EndJob(job.spec().id())));
      } finally {
        job.end(failure);
      }
    }
    return Behaviors.stopped();
  }

  private void send(String worker, Worker.Command command) {
    Coordinator.WorkerJoined joined = workers.get(worker);
    if (joined != null) {
      joined.mailbox().accept(command);
    }
  }
}
