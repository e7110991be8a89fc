package dev.shardsort.coordinator.local;

import dev.shardsort.Mode;
import dev.shardsort.coordinator.scheduling.JobHandle;
import dev.shardsort.coordinator.scheduling.RecoveryPolicy;
import dev.shardsort.job.OpenedJob;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.plan.JobPlan;
import dev.shardsort.job.report.Phase;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.LocalJobContext;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** McDet and McRan: a coordinator actor and a worker actor per core, in this process. */
final class MulticoreDriver implements StepDriver {
  /** Abandoned tasks stop at their next buffer; only one blocked on a full pipe takes this long. */
  private static final long STOP_SECONDS = 2;

  @Override
  public Mode drive(OpenedJob job) {
    int cores = job.budget().threads();
    JobPlan plan = job.plan(job.budget(), cores);
    ByteSource input = job.input().forShards(plan.boundaries());
    ExecutorService pool = DaemonThreads.fixed("worker", cores);
    Cancellation cancellation = job.cancellation().child();
    job.starting();
    AtomicBoolean actorsReady = new AtomicBoolean();
    sortWhileActorsStart(job, plan, input, pool, cancellation, actorsReady);
    try (LocalActors actors =
        new LocalActors(
            job.budget(), new LocalJobContext(job.processor(), input, job.bucketOutput()), pool)) {
      actorsReady.set(true);
      JobSpec spec = new JobSpec("local", job.options());
      try (JobHandle handle =
          new JobHandle(spec, job, RecoveryPolicy.NONE, Map.of(), actors.coordinator())) {
        handle.follow(plan, Map.of());
        handle.awaitEnd();
      }
      return Mode.MULTICORE;
    } finally {
      actorsReady.set(true);
      cancellation.cancel();
      stop(pool);
    }
  }

  @Override
  public ParallelLoop localThreads() {
    return ParallelLoop.onNewThreads(Integer.MAX_VALUE);
  }

  /** Nearly all of Akka's start is spent once for a JVM, so a system that does nothing pays it. */
  @Override
  public void warmUp() {
    DaemonThreads.start("warm-up", LocalActors::warmUp);
  }

  /**
   * Akka takes one core for a while to start, and the others sort the first shards meanwhile. When
   * a worker is later asked for one of those, the processor already has it.
   */
  private static void sortWhileActorsStart(
      OpenedJob job,
      JobPlan plan,
      ByteSource input,
      Executor pool,
      Cancellation cancellation,
      AtomicBoolean actorsReady) {
    AtomicInteger next = new AtomicInteger();
    long[] boundaries = plan.boundaries();
    for (int thread = 1; thread < job.budget().threads(); thread++) {
      String worker = LocalActors.workerName(thread);
      pool.execute(
          () -> {
            try {
              for (int k; !actorsReady.get() && (k = next.getAndIncrement()) < plan.shards(); ) {
                long since = job.statistics().nowMillis();
                job.processor().sort(k, input, boundaries[k], boundaries[k + 1], cancellation);
                job.statistics().taskFinished(worker, Phase.SORT, since);
              }
            } catch (RuntimeException | Error ignored) {
              // The processor keeps the failure for the worker that asks for this shard.
            }
          });
    }
  }

  private static void stop(ExecutorService pool) {
    pool.shutdown();
    try {
      pool.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
