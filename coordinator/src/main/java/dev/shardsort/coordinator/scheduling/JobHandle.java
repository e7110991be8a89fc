package dev.shardsort.coordinator.scheduling;

import akka.actor.typed.ActorRef;
import dev.shardsort.job.OpenedJob;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.JobSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A job that a driver has given to the {@link Coordinator}. Closing it stops the job. */
public final class JobHandle implements AutoCloseable {
  private final JobSpec spec;
  private final JobState state;
  private final Cancellation cancellation;
  private final ActorRef<Coordinator.Command> coordinator;
  private final List<CompletableFuture<Long>> acceptedAttempts = new ArrayList<>();
  private final CompletableFuture<Optional<RuntimeException>> failure = new CompletableFuture<>();

  /** Starts the job. */
  public JobHandle(
      JobSpec spec,
      OpenedJob job,
      JobPlan plan,
      RecoveryPolicy recovery,
      ActorRef<Coordinator.Command> coordinator) {
    this(
        spec,
        new JobState(
            new TaskScheduler(plan, job.spec(), job.budget(), job.statistics()),
            recovery,
            job.statistics()),
        plan.buckets(),
        job.cancellation(),
        coordinator);
  }

  JobHandle(
      JobSpec spec,
      JobState state,
      int buckets,
      Cancellation cancellation,
      ActorRef<Coordinator.Command> coordinator) {
    this.spec = spec;
    this.state = state;
    this.cancellation = cancellation;
    this.coordinator = coordinator;
    for (int bucket = 0; bucket < buckets; bucket++) {
      acceptedAttempts.add(new CompletableFuture<>());
    }
    coordinator.tell(new Coordinator.Start(this));
  }

  /** Waits until a bucket is merged, and returns the attempt whose output counts. */
  public long awaitBucket(int bucket) {
    long attempt = cancellation.await(acceptedAttempts.get(bucket));
    if (failure.isDone()) {
      awaitEnd();
    }
    return attempt;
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
    acceptedAttempts.get(accepted.bucket()).complete(accepted.attempt());
  }

  /** Wakes those who wait for a bucket too: they then find the failure. */
  void end(@Nullable RuntimeException cause) {
    failure.complete(Optional.ofNullable(cause));
    acceptedAttempts.forEach(bucket -> bucket.complete(0L));
  }
}
