package dev.shardsort.coordinator.local;

import dev.shardsort.Mode;
import dev.shardsort.input.InputSize;
import dev.shardsort.job.Job;
import dev.shardsort.job.ShardQueue;
import dev.shardsort.job.Steps;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.job.plan.BucketPlan;
import dev.shardsort.job.plan.Capacity;
import dev.shardsort.split.InputSplit;

/**
 * Chooses by the work that a job is likely to be: one thread, a thread for each core, or actors.
 */
final class AutoDriver implements Steps {
  /** Below this, another thread only competes with the compiler. */
  private static final double LEAST_PARALLEL_NANOS = 0.02e9;

  /** What starting actors costs. This and the costs below fit {@code bench/run threshold}. */
  private static final double ACTOR_START_NANOS = 0.7e9;

  /** Actors are taken where they cost no more than this share beyond threads. */
  private static final double ACTORS_MAY_COST = 0.05;

  private static final double NANOS_PER_BYTE = 1.5;
  private static final double NANOS_PER_RECORD = 70;
  private static final double NANOS_PER_ENCODED_RECORD = 270;

  private final Job job;
  private final ShardQueue queue;
  private Steps chosen;

  /** Until the input's size is known, threads sort what arrives. */
  AutoDriver(Job job) {
    this.job = job;
    this.queue = new ShardQueue(job);
    this.chosen = new ThreadDriver(job, queue, Mode.THREADS);
  }

  @Override
  public void expect(InputSize rest, boolean isAll) {
    double records = (double) rest.bytes() / (double) rest.recordBytes();
    double nanosPerRecord =
        job.description().spec().ordering().isEncoded()
            ? NANOS_PER_ENCODED_RECORD
            : NANOS_PER_RECORD;
    double nanos = (double) rest.bytes() * NANOS_PER_BYTE + records * nanosPerRecord;
    // Actors start on one core while the others sort, but the sort cannot end before they have.
    boolean actorsAreCheap =
        ACTOR_START_NANOS <= ACTORS_MAY_COST * nanos
            && 2 * ACTOR_START_NANOS <= nanos / job.resources().budget().threads();
    if (nanos < LEAST_PARALLEL_NANOS && isAll) {
      chosen = new ThreadDriver(job, queue, Mode.SEQUENTIAL);
    } else if (actorsAreCheap && !job.description().reducer().keepsFew()) {
      chosen = new MulticoreDriver(job, queue);
    }
  }

  @Override
  public Capacity capacity() {
    return chosen.capacity();
  }

  @Override
  public void sortShard(InputSplit split) {
    chosen.sortShard(split);
  }

  @Override
  public void awaitShards() {
    chosen.awaitShards();
  }

  @Override
  public void write(BucketPlan buckets) {
    chosen.write(buckets);
  }

  @Override
  public Mode mode() {
    return chosen.mode();
  }

  @Override
  public void close() {
    chosen.close();
  }
}
