package dev.shardsort.coordinator;

import dev.shardsort.Mode;
import dev.shardsort.job.Driver;
import dev.shardsort.job.Phase;
import dev.shardsort.job.Plan;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.Workbench;
import dev.shardsort.storage.Cancellation;
import dev.shardsort.worker.JobSpec;
import dev.shardsort.worker.LocalSite;
import dev.shardsort.worker.Pools;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** McDet and McRan: a coordinator actor and a worker actor per core, in this process. */
final class MulticoreDriver implements Driver {
  /** Abandoned tasks stop at their next buffer; only one blocked on a full pipe takes this long. */
  private static final long STOP_SECONDS = 2;

  @Override
  public Mode drive(SortJob job) {
    int cores = job.budget().threads();
    Plan plan = job.plan(job.budget(), cores);
    Workbench bench = new Workbench(job.recipe(), job.budget(), job.store());
    ExecutorService pool = Pools.fixed("worker", cores);
    Cancellation cancellation = job.cancellation().child();
    job.starting();
    AtomicBoolean actorsReady = new AtomicBoolean();
    headStart(job, plan, bench, pool, cancellation, actorsReady);
    try (LocalActors actors =
        new LocalActors(
            job.budget(), new LocalSite(bench, job.input(), job.bucketOutput()), pool)) {
      actorsReady.set(true);
      JobSpec spec = new JobSpec("local", job.options());
      try (Assignment assignment =
          new Assignment(spec, job, plan, Recovery.NONE, actors.coordinator())) {
        assignment.awaitEnd();
      }
      return Mode.MULTICORE;
    } finally {
      actorsReady.set(true);
      cancellation.cancel();
      stop(pool);
    }
  }

  /** Nearly all of Akka's start is spent once for a JVM, so a system that does nothing pays it. */
  @Override
  public void warmUp() {
    Pools.daemons("warm-up").newThread(LocalActors::rehearse).start();
  }

  /**
   * Akka takes one core for a while to start, and the others sort the first shards meanwhile. When
   * a worker is later asked for one of those, the bench already has it.
   */
  private static void headStart(
      SortJob job,
      Plan plan,
      Workbench bench,
      Executor pool,
      Cancellation cancellation,
      AtomicBoolean actorsReady) {
    AtomicInteger next = new AtomicInteger();
    long[] borders = plan.borders();
    for (int thread = 1; thread < job.budget().threads(); thread++) {
      String worker = LocalActors.workerName(thread);
      pool.execute(
          () -> {
            try {
              for (int k; !actorsReady.get() && (k = next.getAndIncrement()) < plan.shards(); ) {
                long since = job.tally().nowMillis();
                bench.sort(k, job.input(), borders[k], borders[k + 1], cancellation);
                job.tally().worked(worker, Phase.SORT, since);
              }
            } catch (RuntimeException ignored) {
              // The bench keeps the failure for the worker that asks for this shard.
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
