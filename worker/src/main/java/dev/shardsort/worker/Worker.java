package dev.shardsort.worker;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The worker actor: one per core in multicore mode, one per JVM on a cluster. It only keeps book;
 * tasks run on the pool, so it can always answer and cancel.
 *
 * <p>Messages may be lost or repeated. An attempt that is asked for again is not run again, but its
 * result is sent again. It serves any number of jobs, each in a context of its own.
 */
public final class Worker extends AbstractBehavior<Worker.Command> {
  /** What a worker is told. */
  public sealed interface Command {}

  /** Do a task. The attempt's number is unique within the job. */
  public record Perform(JobSpec job, long attempt, Task task) implements Command {}

  /** Stop an attempt; nobody waits for its result. */
  public record CancelAttempt(String jobId, long attempt) implements Command {}

  /** Stop everything of a job and free its memory and files. */
  public record EndJob(String jobId) implements Command {}

  /** A second has passed. A task that has stood still for {@code limitSeconds} fails. */
  public record Watch(int limitSeconds) implements Command {}

  private record Performed(Finished answer) implements Command {}

  /** What a worker answers. */
  public record Finished(String jobId, long attempt, TaskResult result, AttemptReport report) {}

  /** So many ended jobs are remembered, so that a late task cannot bring one back. */
  private static final int REMEMBERED_JOBS = 256;

  private final Consumer<Finished> coordinator;
  private final Function<JobSpec, JobContext> contexts;
  private final Executor pool;
  private final Deque<String> endedJobs = new ArrayDeque<>();
  private final Map<String, Job> jobs = new HashMap<>();

  private static final class Job {
    private final String id;
    private final JobContext context;
    private final Cancellation cancellation = new Cancellation();
    private final Map<Long, RunningAttempt> running = new HashMap<>();
    private final Map<Long, Finished> answers = new HashMap<>();

    Job(String id, JobContext context) {
      this.id = id;
      this.context = context;
    }
  }

  private Worker(
      ActorContext<Command> context,
      Consumer<Finished> coordinator,
      Function<JobSpec, JobContext> contexts,
      Executor pool) {
    super(context);
    this.coordinator = coordinator;
    this.contexts = contexts;
    this.pool = pool;
  }

  /** {@code contexts} opens the context of a job when its first task arrives. */
  public static Behavior<Command> create(
      Consumer<Finished> coordinator, Function<JobSpec, JobContext> contexts, Executor pool) {
    return Behaviors.setup(context -> new Worker(context, coordinator, contexts, pool));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Perform.class, this::onPerform)
        .onMessage(Performed.class, this::onPerformed)
        .onMessage(Watch.class, this::onWatch)
        .onMessage(CancelAttempt.class, this::onCancelAttempt)
        .onMessage(EndJob.class, this::onEndJob)
        .onSignal(PostStop.class, signal -> onStop())
        .build();
  }

  private Behavior<Command> onPerform(Perform perform) {
    if (endedJobs.contains(perform.job.id())) {
      return this;
    }
    Job current = jobs.get(perform.job.id());
    if (current == null) {
      try {
        current = new Job(perform.job.id(), contexts.apply(perform.job));
      } catch (RuntimeException | Error e) {
        coordinator.accept(
            new Finished(
                perform.job.id(), perform.attempt, TaskRunner.failed(e), AttemptReport.NONE));
        return this;
      }
      jobs.put(current.id, current);
    }
    Finished known = current.answers.get(perform.attempt);
    if (known != null) {
      coordinator.accept(known);
    } else if (!current.running.containsKey(perform.attempt)) {
      start(current, perform.attempt, perform.task);
    }
    return this;
  }

  private Behavior<Command> onPerformed(Performed performed) {
    Finished answer = performed.answer;
    Job current = jobs.get(answer.jobId);
    if (current != null && current.running.remove(answer.attempt) != null) {
      current.answers.put(answer.attempt, answer);
      coordinator.accept(answer);
    }
    return this;
  }

  private Behavior<Command> onCancelAttempt(CancelAttempt abandon) {
    Job current = jobs.get(abandon.jobId);
    RunningAttempt attempt = current == null ? null : current.running.get(abandon.attempt);
    if (attempt != null) {
      attempt.cancellation().cancel();
    }
    return this;
  }

  private Behavior<Command> onWatch(Watch watch) {
    for (Job current : jobs.values()) {
      TaskResult stuck =
          new TaskResult.Failed(
              SortException.Kind.STORAGE,
              "a task has made no progress for "
                  + watch.limitSeconds
                  + " s; a mount or a disk may hang");
      Map.copyOf(current.running)
          .forEach(
              (number, attempt) -> {
                if (attempt.observe() >= watch.limitSeconds) {
                  attempt.cancellation().cancel();
                  onPerformed(
                      new Performed(new Finished(current.id, number, stuck, AttemptReport.NONE)));
                }
              });
    }
    return this;
  }

  private Behavior<Command> onEndJob(EndJob end) {
    Job ended = jobs.remove(end.jobId);
    if (ended != null) {
      ended.cancellation.cancel();
      ended.context.close();
    }
    remember(end.jobId);
    return this;
  }

  private Behavior<Command> onStop() {
    List.copyOf(jobs.keySet()).forEach(id -> onEndJob(new EndJob(id)));
    return this;
  }

  private void start(Job current, long attempt, Task task) {
    Cancellation cancellation = current.cancellation.child();
    RunningAttempt running = new RunningAttempt(cancellation);
    current.running.put(attempt, running);
    ActorRef<Command> self = getContext().getSelf();
    pool.execute(
        () -> {
          running.begin();
          TaskRunner runner = new TaskRunner(attempt, task, current.context, cancellation);
          TaskResult result = runner.run();
          // A task that has failed may still be sending.
          cancellation.cancel();
          self.tell(new Performed(new Finished(current.id, attempt, result, runner.report())));
        });
  }

  private void remember(String jobId) {
    if (!endedJobs.contains(jobId)) {
      endedJobs.addFirst(jobId);
    }
    if (endedJobs.size() > REMEMBERED_JOBS) {
      endedJobs.removeLast();
    }
  }
}
