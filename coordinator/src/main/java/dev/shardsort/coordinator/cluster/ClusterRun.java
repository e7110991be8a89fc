package dev.shardsort.coordinator.cluster;

import dev.shardsort.SortException;
import dev.shardsort.coordinator.scheduling.AcceptedAttempt;
import dev.shardsort.coordinator.scheduling.JobHandle;
import dev.shardsort.job.Job;
import dev.shardsort.options.Settings;
import dev.shardsort.options.Sizes;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Output;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.record.key.SystemLocale;
import dev.shardsort.split.InputSplit;
import dev.shardsort.storage.Tape;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.TaskResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A job as the workers know it, under one id. Closing it frees all that they hold. */
final class ClusterRun implements AutoCloseable {
  private final CoordinatorNode node;
  private final String id;
  private final Job job;
  private final AttemptOutputs received;
  private final JobHandle handle;

  ClusterRun(CoordinatorNode node, String id, Job job) {
    this.node = node;
    this.id = id;
    this.job = job;
    this.received =
        new AttemptOutputs(
            job.output().receivingStore().orElse(job.resources().store()), job.cancellation());
    JobSpec spec =
        new JobSpec(id, forWorkers(job.description().options()), job.description().findings());
    node.dataServices().put(id, new JobDataService(job.input(), job.output(), received));
    this.handle =
        new JobHandle(
            spec, job, node.recovery(), node.knownWorkers().beginJob(), node.coordinator());
  }

  JobHandle handle() {
    return handle;
  }

  /** Has the workers write the buckets, and gives the output what each has made and sent. */
  void write(int buckets, List<InputSplit> runs) {
    Output output = job.output();
    handle.write(
        buckets,
        runs,
        output.remoteWriters(job.description().sharedStorage()),
        (fragment, attempt) -> output.accept(fragment, received.of(attempt).take()));
    // A worker that was given up may wake later, with the output still open.
    if (job.statistics().retriedTasks() > 0) {
      output.fenceLateWriters();
    }
  }

  /** As {@link JobHandle#perform}, but it throws what went wrong. */
  AcceptedAttempt perform(InputTask task, @Nullable String nearest) {
    AcceptedAttempt outcome = handle.perform(task, nearest);
    if (outcome.result() instanceof TaskResult.BadRecord bad) {
      throw new BadRecordException(bad.place(), bad.problem());
    }
    if (outcome.result() instanceof TaskResult.Failed failed) {
      throw new SortException(failed.kind(), failed.message());
    }
    return outcome;
  }

  /** The bytes that an input task has sent. They stay after the run. */
  ByteSource sentBy(AcceptedAttempt outcome) {
    Tape sent = received.of(outcome.attempt()).take().get(0L);
    return sent != null ? sent : ByteSource.of(new byte[0]);
  }

  @Override
  public void close() {
    handle.close();
    node.dataServices().remove(id);
    received.close();
  }

  /** A percentage would mean another amount on each machine. */
  private static SortOptions forWorkers(SortOptions options) {
    return SystemLocale.resolveForCluster(options)
        .without(Settings.BUFFER_SIZE)
        .with(Settings.BUFFER_SIZE, Sizes.format(options.memoryBytes()));
  }
}
