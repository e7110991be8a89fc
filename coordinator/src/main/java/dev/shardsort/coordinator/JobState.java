package dev.shardsort.coordinator;

import dev.shardsort.SortException;
import dev.shardsort.format.BadRecordException;
import dev.shardsort.job.Tally;
import dev.shardsort.worker.Result;
import dev.shardsort.worker.Site;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.WorkerInfo;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One job's bookkeeping: events in, {@link Order orders} out, with no actor, thread or clock.
 *
 * <p>Every assignment is an attempt with a number of its own. A result counts only if its attempt
 * is still open, so a late or repeated message changes nothing. A worker gets a task whenever it
 * has a free slot, so faster workers do more.
 */
final class JobState {
  private final Progress progress;
  private final Tally tally;
  private final Map<String, Integer> freeSlots = new LinkedHashMap<>();
  private final Map<Long, Attempt> attempts = new LinkedHashMap<>();
  private List<Order> orders = new ArrayList<>();
  private long lastAttempt;
  private boolean over;

  private record Attempt(long number, String worker, Task task) {}

  JobState(Progress progress, Tally tally) {
    this.progress = progress;
    this.tally = tally;
  }

  List<Order> workerJoined(WorkerInfo worker) {
    tally.workerJoined(worker.name(), worker.pid());
    freeSlots.putIfAbsent(worker.name(), worker.slots());
    return settle();
  }

  List<Order> workerLost(String worker) {
    fail(new SortException(SortException.Kind.INTERNAL, "internal error: " + worker + " stopped"));
    return settle();
  }

  List<Order> attemptFinished(long number, Result result, Site.Usage usage) {
    Attempt attempt = attempts.remove(number);
    if (attempt == null || over) {
      return List.of();
    }
    freeSlots.merge(attempt.worker, 1, Integer::sum);
    tally.workerUsed(attempt.worker, usage.spilledBytes(), usage.exchangedBytes());
    if (result instanceof Result.RecordRefused refused) {
      fail(new BadRecordException(refused.position(), refused.problem()));
    } else if (result instanceof Result.Failed failed) {
      fail(new SortException(failed.kind(), failed.message()));
    } else {
      succeeded(attempt, result);
    }
    return settle();
  }

  private void succeeded(Attempt attempt, Result result) {
    try {
      progress.finished(attempt.worker, attempt.task, result);
    } catch (SortException e) {
      fail(e);
    }
    if (attempt.task instanceof Task.MergeBucket merge) {
      orders.add(new Order.Accept(merge.bucket(), attempt.number));
    }
  }

  private void fail(RuntimeException cause) {
    if (!over) {
      over = true;
      orders.add(new Order.Fail(cause));
    }
  }

  /** Fills free slots, and returns all orders that the event led to. */
  private List<Order> settle() {
    if (!over && progress.isComplete()) {
      over = true;
      orders.add(new Order.Complete());
    }
    for (boolean assigned = !over; assigned; ) {
      assigned = false;
      for (Map.Entry<String, Integer> worker : freeSlots.entrySet()) {
        assigned |= worker.getValue() > 0 && assign(worker);
      }
    }
    List<Order> result = orders;
    orders = new ArrayList<>();
    return result;
  }

  private boolean assign(Map.Entry<String, Integer> worker) {
    Task task = progress.take(worker.getKey());
    if (task == null) {
      return false;
    }
    worker.setValue(worker.getValue() - 1);
    Attempt attempt = new Attempt(++lastAttempt, worker.getKey(), task);
    attempts.put(attempt.number, attempt);
    orders.add(new Order.Assign(attempt.worker, attempt.number, task));
    return true;
  }
}
