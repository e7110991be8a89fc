package dev.shardsort.coordinator.cluster;

import dev.shardsort.Mode;
import dev.shardsort.Settings;
import dev.shardsort.Sizes;
import dev.shardsort.SortOptions;
import dev.shardsort.coordinator.Assignment;
import dev.shardsort.io.AtomicFile;
import dev.shardsort.job.Driver;
import dev.shardsort.job.Phase;
import dev.shardsort.job.Plan;
import dev.shardsort.job.SortJob;
import dev.shardsort.storage.Budget;
import dev.shardsort.storage.ByteSink;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.storage.Tape;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.WorkerInfo;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Runs one job on a cluster's workers, and writes what they send to the job's output. */
final class ClusterDriver implements Driver {
  private static final Duration WORKER_POLL = Duration.ofMillis(100);

  private final CoordinatorNode node;
  private final String jobId;

  ClusterDriver(CoordinatorNode node, String jobId) {
    this.node = node;
    this.jobId = jobId;
  }

  @Override
  public Mode drive(SortJob job) {
    AtomicFile shared =
        job.options().is(Settings.SHARED_STORAGE)
                && job.recipe().emission().keepsSizes()
                && job.output() instanceof AtomicFile file
            ? file
            : null;
    JobSpec spec =
        new JobSpec(
            jobId,
            forWorkers(job.options()),
            shared == null ? null : shared.partialPath().toString());
    job.starting();
    Plan plan = plan(job, awaitWorkers(job.cancellation()));
    Depot depot = new Depot(job);
    node.depots().put(jobId, depot);
    try (Assignment assignment =
        new Assignment(spec, job, plan, node.recovery(), node.coordinator())) {
      ByteSink inOrder = job.output().sink();
      for (int bucket = 0; bucket < plan.buckets(); bucket++) {
        depot
            .take(assignment.awaitBucket(bucket))
            .forEach(
                (position, tape) -> move(tape, shared == null ? inOrder : shared.sinkAt(position)));
      }
      assignment.awaitEnd();
    } finally {
      node.depots().remove(jobId);
    }
    // A worker that was given up may wake later, with the file still open.
    if (shared != null && job.tally().retriedTasks() > 0) {
      shared.shutOutWriters();
    }
    return Mode.CLUSTER;
  }

  /** A percentage would mean another amount on each machine. */
  private static SortOptions forWorkers(SortOptions options) {
    return options
        .without(Settings.BUFFER_SIZE)
        .with(Settings.BUFFER_SIZE, Sizes.spell(options.memoryBytes()));
  }

  private List<WorkerInfo> awaitWorkers(Cancellation cancellation) {
    long polls = Duration.ofSeconds(node.recovery().waitTicks()).dividedBy(WORKER_POLL);
    for (long poll = 0; poll <= polls; poll++) {
      List<WorkerInfo> workers = node.workers().stream().map(WorkerStatus::worker).toList();
      if (!workers.isEmpty()) {
        return workers;
      }
      cancellation.sleep(WORKER_POLL);
    }
    throw node.recovery().noWorkers();
  }

  /** Plans for the worker with the least memory, since any worker may get any task. */
  private static Plan plan(SortJob job, List<WorkerInfo> workers) {
    List<Budget> budgets = workers.stream().map(worker -> worker.budgetFor(job.options())).toList();
    job.tally().enter(Phase.READ);
    return job.plan(
        Collections.min(budgets, Comparator.comparingLong(Budget::workBytes)),
        budgets.stream().mapToInt(Budget::threads).sum());
  }

  private static void move(Tape tape, ByteSink sink) {
    try (tape) {
      tape.copyTo(sink);
    }
  }
}
