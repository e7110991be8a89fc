package dev.shardsort.resources;

import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Divides a node's memory evenly among the jobs that run on it, again whenever one starts or ends.
 * Every job keeps its threads as far as its share allows, so the operating system divides the
 * cores.
 */
public final class FairShares {
  private final long workBytes;
  private final long pageBytes;
  private final List<JobResources> jobs = new ArrayList<>();
  private final List<Claim> waiting = new ArrayList<>();
  private final List<Claim> running = new ArrayList<>();

  /** One task's wish for memory, and then what it has. */
  private static final class Claim {
    private final JobResources job;
    private long bytes;

    Claim(JobResources job) {
      this.job = job;
    }
  }

  FairShares(MemoryBudget node) {
    this.workBytes = node.threads() * node.workBytes();
    this.pageBytes = node.pageBytes();
  }

  synchronized void add(JobResources job) {
    jobs.add(job);
    divide();
  }

  synchronized void remove(JobResources job) {
    if (jobs.remove(job)) {
      running.removeIf(claim -> claim.job == job);
      divide();
    }
  }

  /** The oldest job comes first, since it gives up what the newest takes. */
  synchronized void divide() {
    int count = jobs.size();
    for (JobResources job : jobs) {
      job.resize(
          count == 1 ? Long.MAX_VALUE : workBytes / count,
          count == 1 ? Long.MAX_VALUE : pageBytes / count);
    }
    notifyAll();
  }

  /**
   * Runs a task when its job's share is really free. A task that began with a larger share keeps
   * that to its end. If there are more jobs than the smallest shares allow, their tasks take turns.
   */
  <T> T run(JobResources job, Cancellation cancellation, Supplier<T> task) {
    Claim claim = new Claim(job);
    try {
      synchronized (this) {
        waiting.add(claim);
        cancellation.awaitOn(this, () -> isNext(claim) && fits(claim));
        claim.bytes = job.budget().workBytes();
        waiting.remove(claim);
        running.add(claim);
        notifyAll();
      }
      return task.get();
    } finally {
      synchronized (this) {
        waiting.remove(claim);
        running.remove(claim);
        notifyAll();
      }
    }
  }

  private boolean isNext(Claim claim) {
    return waiting.stream()
        .filter(each -> hasFreeThread(each.job))
        .findFirst()
        .equals(Optional.of(claim));
  }

  private boolean hasFreeThread(JobResources job) {
    return running.stream().filter(claim -> claim.job == job).count() < job.budget().threads();
  }

  private boolean fits(Claim claim) {
    return running.stream().allMatch(other -> other.job == claim.job && jobs.size() == 1)
        || running.stream().mapToLong(other -> other.bytes).sum() + claim.job.budget().workBytes()
            <= workBytes;
  }
}
