package dev.shardsort.coordinator.cluster;

import dev.shardsort.Mode;
import dev.shardsort.coordinator.scheduling.JobHandle;
import dev.shardsort.job.OpenedJob;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.job.report.Phase;
import dev.shardsort.options.Settings;
import dev.shardsort.options.Sizes;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.AtomicFile;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.WorkerInfo;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Runs one job on a cluster's workers, and writes what they send to the job's output. */
final class ClusterDriver implements StepDriver {
  private static final Duration WORKER_POLL = Duration.ofMillis(100);

  private final CoordinatorNode node;
  private final String name;
  private int runs;

  ClusterDriver(CoordinatorNode node, String name) {
    this.node = node;
    this.name = name;
  }

  @Override
  public Mode drive(OpenedJob job) {
    // Workers ignore a job that has ended, so one that starts again needs another id.
    String jobId = name + "#" + ++runs;
    AtomicFile shared =
        job.options().is(Settings.SHARED_STORAGE)
                && job.spec().filter().keepsSizes()
                && job.output() instanceof AtomicFile file
                && file.isShareable()
            ? file
            : null;
    JobSpec spec =
        new JobSpec(
            jobId,
            forWorkers(job.options()),
            shared == null ? null : shared.partialPath().toString());
    job.starting();
    JobPlan plan = plan(job, awaitWorkers(job.cancellation()));
    JobDataService dataService = new JobDataService(job);
    node.dataServices().put(jobId, dataService);
    try (JobHandle handle = new JobHandle(spec, job, plan, node.recovery(), node.coordinator())) {
      ByteSink inOrder = job.output().sink();
      for (int bucket = 0; bucket < plan.buckets(); bucket++) {
        long attempt = handle.awaitBucket(bucket);
        job.beginOutput();
        dataService
            .take(attempt)
            .forEach(
                (position, tape) -> move(tape, shared == null ? inOrder : shared.sinkAt(position)));
      }
      handle.awaitEnd();
    } finally {
      node.dataServices().remove(jobId);
    }
    // A worker that was given up may wake later, with the file still open.
    if (shared != null && job.statistics().retriedTasks() > 0) {
      shared.fenceOtherWriters();
    }
    return Mode.CLUSTER;
  }

  /** A percentage would mean another amount on each machine. */
  private static SortOptions forWorkers(SortOptions options) {
    return SystemLocale.resolveForCluster(options)
        .without(Settings.BUFFER_SIZE)
        .with(Settings.BUFFER_SIZE, Sizes.format(options.memoryBytes()));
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
  private static JobPlan plan(OpenedJob job, List<WorkerInfo> workers) {
    List<MemoryBudget> budgets =
        workers.stream().map(worker -> worker.budgetFor(job.options())).toList();
    job.statistics().enter(Phase.READ);
    return job.plan(
        Collections.min(budgets, Comparator.comparingLong(MemoryBudget::workBytes)),
        budgets.stream().mapToInt(MemoryBudget::threads).sum());
  }

  private static void move(Tape tape, ByteSink sink) {
    try (tape) {
      tape.copyTo(sink);
    }
  }
}
