package dev.shardsort.coordinator.scheduling;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import dev.shardsort.job.OpenedJob;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.WorkerInfo;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A job that a driver has given to the {@link Coordinator}. Closing it stops the job. */
public final class JobHandle implements AutoCloseable {
  private final JobSpec spec;
  private final JobState state;
  private final Cancellation cancellation;
  private final ActorRef<Coordinator.Command> coordinator;
  private final Map<Integer, CompletableFuture<AcceptedAttempt>> buckets =
      new ConcurrentHashMap<>();
  private final Map<Task, CompletableFuture<AcceptedAttempt>> requests =
      Collections.synchronizedMap(new IdentityHashMap<>());
  private final CompletableFuture<Optional<RuntimeException>> failure = new CompletableFuture<>();

  /**
   * Starts the job, with nothing to do yet. {@code leftOut} are workers that get no task, and why.
   */
  public JobHandle(
      JobSpec spec,
      OpenedJob job,
      RecoveryPolicy recovery,
      Map<WorkerInfo, String> leftOut,
      ActorRef<Coordinator.Command> coordinator) {
    this(spec, newState(job, recovery, leftOut), job.cancellation(), coordinator);
  }

  JobHandle(
      JobSpec spec,
      JobState state,
      Cancellation cancellation,
      ActorRef<Coordinator.Command> coordinator) {
    this.spec = spec;
    this.state = state;
    this.cancellation = cancellation;
    this.coordinator = coordinator;
    coordinator.tell(new Coordinator.Start(this));
  }

  /** Has a worker do a task, {@code nearest} if that is given and not lost, and waits for it. */
  public AcceptedAttempt perform(InputTask task, @Nullable String nearest) {
    CompletableFuture<AcceptedAttempt> outcome = new CompletableFuture<>();
    requests.put(task, outcome);
    extend(scheduler -> scheduler.request(task, nearest));
    return await(outcome);
  }

  /** Has the next shard sorted, before the rest of the input is known. */
  public void addShard(long from, long to) {
    extend(scheduler -> scheduler.addShard(from, to));
  }

  /**
   * Starts all else. {@code nearest} names, for some shards, the worker that has their input at
   * hand.
   */
  public void follow(JobPlan plan, Map<Integer, String> nearest) {
    extend(scheduler -> scheduler.follow(plan, nearest));
  }

  /** Waits until a bucket is merged. */
  public AcceptedAttempt awaitBucket(int bucket) {
    return await(bucket(bucket));
  }

  /** Waits until every bucket is merged, and throws if the job fails. */
  public void awaitEnd() {
    Optional<RuntimeException> failed = cancellation.await(failure);
    if (failed.isPresent()) {
      throw failed.get();
    }
  }

  @Override
  public void close() {
    coordinator.tell(new Coordinator.Cancel(spec.id()));
  }

  JobSpec spec() {
    return spec;
  }

  JobState state() {
    return state;
  }

  void accept(Action.Accept accepted) {
    CompletableFuture<AcceptedAttempt> waiting =
        accepted.task() instanceof Task.MergeBucket merge
            ? bucket(merge.bucket())
            : requests.remove(accepted.task());
    requireNonNull(waiting).complete(accepted.outcome());
  }

  void end(@Nullable RuntimeException cause) {
    failure.complete(Optional.ofNullable(cause));
  }

  private void extend(Consumer<TaskScheduler> addition) {
    coordinator.tell(new Coordinator.Extend(spec.id(), addition));
  }

  private CompletableFuture<AcceptedAttempt> bucket(int bucket) {
    return buckets.computeIfAbsent(bucket, same -> new CompletableFuture<>());
  }

  private AcceptedAttempt await(CompletableFuture<AcceptedAttempt> outcome) {
    cancellation.await(CompletableFuture.anyOf(outcome, failure));
    if (failure.isDone()) {
      awaitEnd();
    }
    return outcome.join();
  }

  private static JobState newState(
      OpenedJob job, RecoveryPolicy recovery, Map<WorkerInfo, String> leftOut) {
    JobState state =
        new JobState(
            new TaskScheduler(job.options(), job.spec(), job.budget(), job.statistics()),
            recovery,
            job.statistics());
    leftOut.forEach(state::leaveOut);
    return state;
  }
}
