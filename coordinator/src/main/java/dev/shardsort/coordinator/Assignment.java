package dev.shardsort.coordinator;

import akka.actor.typed.ActorRef;
import dev.shardsort.job.Plan;
import dev.shardsort.job.SortJob;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.worker.JobSpec;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A job as the {@link Coordinator} gets it from a driver, which then waits for its end. */
public final class Assignment {

  private final JobSpec spec;
  private final JobState state;
  private final Cancellation cancellation;
  private final Map<Integer, Long> acceptedAttempts = new ConcurrentHashMap<>();
  private final CompletableFuture<Optional<RuntimeException>> failure = new CompletableFuture<>();

  public Assignment(String id, SortJob job, Plan plan) {
    this.spec = new JobSpec(id, plan.options());
    this.state =
        new JobState(
            new Progress(plan, job.recipe().ordering(), job.budget(), job.tally()), job.tally());
    this.cancellation = job.cancellation();
  }

  /** Runs the job and returns, for each bucket, the attempt whose output counts. */
  public Map<Integer, Long> runOn(ActorRef<Coordinator.Command> coordinator) {
    coordinator.tell(new Coordinator.Start(this));
    try {
      Optional<RuntimeException> failed = cancellation.await(failure);
      if (failed.isPresent()) {
        throw failed.get();
      }
      return acceptedAttempts;
    } finally {
      coordinator.tell(new Coordinator.Cancel(spec.id()));
    }
  }

  JobSpec spec() {
    return spec;
  }

  JobState state() {
    return state;
  }

  void accept(Order.Accept accepted) {
    acceptedAttempts.put(accepted.bucket(), accepted.attempt());
  }

  void end(@Nullable RuntimeException cause) {
    failure.complete(Optional.ofNullable(cause));
  }
}
