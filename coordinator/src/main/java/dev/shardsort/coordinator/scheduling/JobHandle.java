package dev.shardsort.coordinator.scheduling;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import dev.shardsort.job.Job;
import dev.shardsort.job.plan.BucketPlan;
import dev.shardsort.output.Fragment;
import dev.shardsort.output.RemoteWriters;
import dev.shardsort.split.InputSplit;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.TaskResult;
import dev.shardsort.worker.WorkerInfo;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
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
  private final CompletableFuture<Boolean> sorted = new CompletableFuture<>();
  private final CompletableFuture<Optional<RuntimeException>> failure = new CompletableFuture<>();

  /**
   * Starts the job, with nothing to do yet. {@code leftOut} are workers that get no task, and why.
   */
  public JobHandle(
      JobSpec spec,
      Job job,
      RecoveryPolicy recovery,
      JobFolders folders,
      Map<WorkerInfo, String> leftOut,
      ActorRef<Coordinator.Command> coordinator) {
    this(spec, newState(job, recovery, folders, leftOut), job.cancellation(), coordinator);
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

  /** Has the next shard sorted, and does not wait. */
  public void addShard(InputSplit split) {
    extend(scheduler -> scheduler.addShard(split));
  }

  /** Says that there are no more shards, and waits until all are sorted. */
  public void awaitShards() {
    extend(TaskScheduler::endShards);
    await(sorted);
  }

  /**
   * Has the buckets written, and hands over each one's fragment in order, with the number of the
   * attempt that made it.
   */
  public void write(
      BucketPlan plan, @Nullable RemoteWriters writers, ObjLongConsumer<Fragment> onBucket) {
    extend(scheduler -> scheduler.write(plan, writers));
    for (int number = 0; number < plan.buckets(); number++) {
      AcceptedAttempt merged = await(bucket(number));
      onBucket.accept(((TaskResult.BucketMerged) merged.result()).fragment(), merged.attempt());
      buckets.remove(number);
      extend(TaskScheduler::bucketTaken);
    }
    awaitEnd();
  }

  /** Throws if the job fails. */
  private void awaitEnd() {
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
            ? bucket(merge.bucket().number())
            : requests.remove(accepted.task());
    requireNonNull(waiting).complete(accepted.outcome());
  }

  void shardsSorted() {
    sorted.complete(true);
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

  private <T> T await(CompletableFuture<T> outcome) {
    cancellation.await(CompletableFuture.anyOf(outcome, failure));
    if (failure.isDone()) {
      awaitEnd();
    }
    return outcome.join();
  }

  private static JobState newState(
      Job job, RecoveryPolicy recovery, JobFolders folders, Map<WorkerInfo, String> leftOut) {
    JobState state =
        new JobState(
            new TaskScheduler(
                job.description(),
                job.resources().budget(),
                new JobWorkers(job.description().options(), folders),
                job.statistics()),
            recovery,
            job.statistics());
    leftOut.forEach(state::leaveOut);
    return state;
  }
}
