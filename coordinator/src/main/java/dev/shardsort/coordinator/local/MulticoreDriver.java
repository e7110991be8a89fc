package dev.shardsort.coordinator.local;

import static java.util.Objects.requireNonNull;

import dev.shardsort.Mode;
import dev.shardsort.coordinator.scheduling.JobFolders;
import dev.shardsort.coordinator.scheduling.JobHandle;
import dev.shardsort.coordinator.scheduling.RecoveryPolicy;
import dev.shardsort.job.Job;
import dev.shardsort.job.ShardQueue;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.Steps;
import dev.shardsort.job.plan.BucketPlan;
import dev.shardsort.job.plan.Capacity;
import dev.shardsort.job.plan.JobDescription;
import dev.shardsort.split.InputSplit;
import dev.shardsort.worker.JobContext;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.LocalJobContext;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** McDet and McRan: a coordinator actor and a worker actor per core, in this process. */
final class MulticoreDriver implements Steps {
  static final StepDriver DRIVER = job -> new MulticoreDriver(job, new ShardQueue(job));

  /** Abandoned tasks stop at their next buffer; only one blocked on a full pipe takes this long. */
  private static final long STOP_SECONDS = 2;

  private final Job job;
  private final ShardQueue queue;
  private final CompletableFuture<LocalActors> actors;

  /** Each running task holds a permit, and closing takes all. */
  private final Semaphore running = new Semaphore(Integer.MAX_VALUE);

  private @Nullable JobHandle handle;
  private boolean closed;

  /**
   * Akka takes one core for a while to start. The others sort the first shards meanwhile, from the
   * queue.
   */
  MulticoreDriver(Job job, ShardQueue queue) {
    this.job = job;
    this.queue = queue;
    JobContext context = new LocalJobContext(job.processor(), job.input(), job.output()::writer);
    this.actors =
        CompletableFuture.supplyAsync(
            () -> new LocalActors(job.resources().budget(), context, this::runTask),
            job.resources().threads());
  }

  @Override
  public Capacity capacity() {
    return new Capacity(job.resources().budget(), threads(), threads() > 1);
  }

  @Override
  public void sortShard(InputSplit split) {
    queue.add(split, threads());
  }

  /** When a worker is asked for a shard that the queue has begun, the processor already has it. */
  @Override
  public void awaitShards() {
    LocalActors started = job.starting(() -> job.cancellation().await(actors));
    JobDescription description = job.description();
    handle =
        new JobHandle(
            new JobSpec(
                "local", description.options(), description.findings(), description.passNumber()),
            job,
            RecoveryPolicy.NONE,
            JobFolders.NONE,
            Map.of(),
            started.coordinator());
    queue.stop().forEach(handle::addShard);
    handle.awaitShards();
    for (ShardQueue.Sorting early : queue.begun()) {
      job.statistics().taskFinished(early.span(LocalActors.workerName(early.thread())));
    }
  }

  @Override
  public void write(BucketPlan buckets) {
    if (handle == null) {
      awaitShards();
    }
    requireNonNull(handle)
        .write(
            buckets,
            null,
            (fragment, attempt) -> job.output().accept(fragment, Collections.emptyNavigableMap()));
  }

  @Override
  public Mode mode() {
    return Mode.MULTICORE;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Actors that could not start need no stop.
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    if (handle != null) {
      handle.close();
    }
    actors.thenAccept(LocalActors::close);
    queue.close();
    try {
      running.tryAcquire(Integer.MAX_VALUE, STOP_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private int threads() {
    return job.resources().budget().threads();
  }

  private void runTask(Runnable task) {
    job.resources()
        .threads()
        .execute(
            () -> {
              if (running.tryAcquire()) {
                try {
                  task.run();
                } finally {
                  running.release();
                }
              }
            });
  }
}
