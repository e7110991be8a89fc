package dev.shardsort.coordinator;

import dev.shardsort.SortException;
import dev.shardsort.format.BadRecordException;
import dev.shardsort.job.Tally;
import dev.shardsort.job.Usage;
import dev.shardsort.worker.Result;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.WorkerInfo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One job's bookkeeping: events in, {@link Order orders} out, with no actor or thread, and no
 * decision by the clock.
 *
 * <p>Every assignment is an attempt with a number of its own. A result counts only if its attempt
 * is still open, so a late or repeated message changes nothing, and an open attempt is sent again
 * now and then, so a lost one only costs time. A worker gets a task whenever it has a free slot, so
 * faster workers do more.
 */
final class JobState {
  /** An attempt is sent again after this many ticks, and then ever more rarely. */
  private static final int FIRST_RESEND_TICKS = 2;

  private static final int MAX_RESEND_TICKS = 16;

  /**
   * A job that has lost this many workers, beyond all that it ever had at once, is killing them.
   */
  private static final int SPARE_LOSSES = 16;

  private final Progress progress;
  private final Recovery recovery;
  private final Tally tally;
  private final Map<String, Integer> freeSlots = new LinkedHashMap<>();
  private final Set<String> dropped = new HashSet<>();
  private final Map<Long, Attempt> attempts = new LinkedHashMap<>();
  private List<Order> orders = new ArrayList<>();
  private long lastAttempt;
  private int mostWorkers;
  private int ticksWithoutWorkers;
  private Result.@Nullable RecordRefused refusal;
  private boolean over;

  private static final class Attempt {
    private final Order.Assign order;
    private final long sinceMillis;
    private int resendTicks = FIRST_RESEND_TICKS;
    private int ticksSinceSent;

    Attempt(Order.Assign order, long sinceMillis) {
      this.sinceMillis = sinceMillis;
      this.order = order;
    }
  }

  JobState(Progress progress, Recovery recovery, Tally tally) {
    this.progress = progress;
    this.recovery = recovery;
    this.tally = tally;
  }

  List<Order> workerJoined(WorkerInfo worker) {
    if (!dropped.contains(worker.name())) {
      int threads = worker.budgetFor(progress.options()).threads();
      tally.workerJoined(worker.name(), worker.pid(), threads);
      freeSlots.putIfAbsent(worker.name(), threads);
      mostWorkers = Math.max(mostWorkers, freeSlots.size());
      ticksWithoutWorkers = 0;
    }
    return settle();
  }

  List<Order> workerLost(String worker) {
    drop(worker, new SortException(SortException.Kind.CLUSTER, "worker " + worker + " was lost"));
    return settle();
  }

  List<Order> attemptFinished(long number, Result result, Usage usage) {
    Attempt attempt = attempts.remove(number);
    if (attempt == null || over) {
      return List.of();
    }
    String worker = attempt.order.worker();
    freeSlots.merge(worker, 1, Integer::sum);
    tally.workerUsed(worker, usage);
    tally.worked(worker, attempt.order.task().phase(), attempt.sinceMillis);
    if (result instanceof Result.RecordRefused refused) {
      refusal = refusal == null || refused.position() < refusal.position() ? refused : refusal;
    } else if (result instanceof Result.HolderFailed failed) {
      retry(attempt);
      blame(failed.holder(), SortException.Kind.CLUSTER, failed.message());
    } else if (result instanceof Result.Failed failed) {
      onFailed(attempt, failed);
    } else {
      onSucceeded(attempt.order, result);
    }
    return settle();
  }

  List<Order> tick() {
    if (over) {
      return List.of();
    }
    for (Attempt attempt : attempts.values()) {
      if (++attempt.ticksSinceSent >= attempt.resendTicks) {
        attempt.ticksSinceSent = 0;
        attempt.resendTicks = Math.min(MAX_RESEND_TICKS, 2 * attempt.resendTicks);
        orders.add(attempt.order);
      }
    }
    if (freeSlots.isEmpty() && ++ticksWithoutWorkers > recovery.waitTicks()) {
      fail(recovery.noWorkers());
    }
    return settle();
  }

  private void onSucceeded(Order.Assign assigned, Result result) {
    try {
      progress.finished(assigned.worker(), assigned.task(), result);
    } catch (SortException e) {
      fail(e);
    }
    if (assigned.task() instanceof Task.MergeBucket merge) {
      orders.add(new Order.Accept(merge.bucket(), assigned.attempt()));
    }
  }

  /** Only trouble with the worker's own disk, memory or network would go away on another. */
  private void onFailed(Attempt attempt, Result.Failed failed) {
    SortException.Kind kind = failed.kind();
    if (recovery.reassigns()
        && (kind == SortException.Kind.STORAGE || kind == SortException.Kind.CLUSTER)) {
      retry(attempt);
      blame(attempt.order.worker(), kind, failed.message());
    } else {
      fail(new SortException(kind, failed.message()));
    }
  }

  /**
   * Goes on without a worker that is alive but of no use. If it was the last, its trouble is why.
   */
  private void blame(String worker, SortException.Kind kind, String message) {
    SortException cause = new SortException(kind, "worker " + worker + ": " + message);
    orders.add(new Order.Dismiss(worker));
    drop(worker, cause);
    if (freeSlots.isEmpty()) {
      fail(cause);
    }
  }

  private void drop(String worker, SortException cause) {
    if (over || freeSlots.remove(worker) == null) {
      return;
    }
    dropped.add(worker);
    if (!recovery.reassigns() || dropped.size() > mostWorkers + SPARE_LOSSES) {
      fail(cause);
      return;
    }
    progress.shardsLost(worker);
    for (Attempt attempt : List.copyOf(attempts.values())) {
      Order.Assign assigned = attempt.order;
      if (assigned.worker().equals(worker) || needsBlocksOf(assigned.task(), worker)) {
        attempts.remove(assigned.attempt());
        freeSlots.computeIfPresent(assigned.worker(), (name, slots) -> slots + 1);
        orders.add(new Order.Abandon(assigned.worker(), assigned.attempt()));
        retry(attempt);
      }
    }
  }

  private static boolean needsBlocksOf(Task task, String worker) {
    return task instanceof Task.MergeBucket merge
        && merge.blocks().stream().anyMatch(block -> block.holder().equals(worker));
  }

  private void retry(Attempt attempt) {
    progress.giveBack(attempt.order.task());
    tally.taskRetried();
  }

  private void fail(RuntimeException cause) {
    if (!over) {
      over = true;
      orders.add(new Order.Fail(cause));
    }
  }

  /** Fills free slots, and returns all orders that the event led to. */
  private List<Order> settle() {
    if (refusal != null && !isSortingBefore(refusal.position())) {
      fail(new BadRecordException(refusal.position(), refusal.problem()));
    }
    if (!over && progress.isComplete()) {
      over = true;
      orders.add(new Order.Complete());
    }
    for (boolean assigned = !over && refusal == null; assigned; ) {
      assigned = false;
      for (Map.Entry<String, Integer> worker : freeSlots.entrySet()) {
        assigned |= worker.getValue() > 0 && assign(worker);
      }
    }
    List<Order> result = orders;
    orders = new ArrayList<>();
    return result;
  }

  /** An earlier shard may hold an earlier bad record, and that is the one that every mode names. */
  private boolean isSortingBefore(long position) {
    return attempts.values().stream()
        .anyMatch(
            attempt ->
                attempt.order.task() instanceof Task.SortShard sort && sort.to() <= position);
  }

  private boolean assign(Map.Entry<String, Integer> worker) {
    Task task = progress.take(worker.getKey());
    if (task == null) {
      return false;
    }
    worker.setValue(worker.getValue() - 1);
    Order.Assign order = new Order.Assign(worker.getKey(), ++lastAttempt, task);
    attempts.put(order.attempt(), new Attempt(order, tally.nowMillis()));
    orders.add(order);
    return true;
  }
}
