package dev.shardsort.coordinator.scheduling;

import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.format.BadRecordException;
import dev.shardsort.storage.PageStore;
import dev.shardsort.worker.AttemptReport;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.Task;
import dev.shardsort.worker.TaskResult;
import dev.shardsort.worker.WorkerInfo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One job's bookkeeping: events in, {@link Action actions} out, with no actor or thread, and no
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

  private final TaskScheduler scheduler;
  private final RecoveryPolicy recovery;
  private final JobStatistics statistics;
  private final Map<String, Integer> freeSlots = new LinkedHashMap<>();
  private final JobWorkers workers;
  private final Map<Long, Attempt> attempts = new LinkedHashMap<>();
  private List<Action> actions = new ArrayList<>();
  private long lastAttempt;
  private int mostWorkers;
  private int ticksWithoutWorkers;

  private boolean ended;

  private static final class Attempt {
    private final Action.Assign assignment;
    private final long sinceMillis;
    private int resendTicks = FIRST_RESEND_TICKS;
    private int ticksSinceSent;

    Attempt(Action.Assign assignment, long sinceMillis) {
      this.sinceMillis = sinceMillis;
      this.assignment = assignment;
    }
  }

  JobState(TaskScheduler scheduler, RecoveryPolicy recovery, JobStatistics statistics) {
    this.scheduler = scheduler;
    this.workers = scheduler.workers();
    this.recovery = recovery;
    this.statistics = statistics;
  }

  List<Action> workerJoined(WorkerInfo worker) {
    if (workers.isFolder(worker.folder())) {
      statistics.folderJoined(requireNonNull(worker.folder()), worker.name());
    }
    if (workers.add(worker)) {
      int threads = worker.budgetFor(scheduler.options()).threads();
      statistics.workerJoined(worker.name(), worker.pid(), threads);
      freeSlots.putIfAbsent(worker.name(), workers.slots(worker.name()));
      mostWorkers = Math.max(mostWorkers, freeSlots.size());
      ticksWithoutWorkers = 0;
    }
    return dispatch();
  }

  /** Keeps a worker out from the start. */
  void leaveOut(WorkerInfo worker, String reason) {
    workers.drop(worker.name());
    statistics.workerJoined(
        worker.name(), worker.pid(), worker.budgetFor(scheduler.options()).threads());
    statistics.workerLost(worker.name(), "was left out: " + reason);
  }

  List<Action> workerLost(String worker, String reason) {
    workers.lost(worker);
    drop(worker, "was lost: " + reason, SortException.Kind.CLUSTER);
    return dispatch();
  }

  /** Lets the driver add work. */
  List<Action> extend(Consumer<TaskScheduler> addition) {
    addition.accept(scheduler);
    return dispatch();
  }

  List<Action> attemptFinished(long number, TaskResult reported, AttemptReport report) {
    Attempt attempt = attempts.remove(number);
    if (attempt == null || ended) {
      return List.of();
    }
    String worker = attempt.assignment.worker();
    freeSlots.merge(worker, 1, Integer::sum);
    Task task = attempt.assignment.task();
    statistics.workerUsed(worker, report.usage());
    report.warnings().forEach(warning -> statistics.warn("a worker " + warning));
    statistics.taskFinished(
        worker,
        task.phase(),
        Math.min(statistics.nowMillis(), attempt.sinceMillis + report.waitedMillis()),
        scheduler.isRedone(task));
    boolean needsMemory =
        recovery.reassigns() && problemOf(reported).filter(MemoryBudget::isAdvisedIn).isPresent();
    TaskResult result = needsMemory ? naming(worker, reported) : reported;
    if (needsMemory && workers.hasLargerThan(worker, task)) {
      workers.provedTooSmall(worker);
      scheduler.release(task);
      statistics.warn(
          "the -S of worker "
              + workers.label(worker)
              + " is too small for this input, so others did its part");
    } else if (task instanceof InputTask && !isWorkersOwnTrouble(result)) {
      scheduler.answered(task);
      // The driver knows what bad input means there.
      actions.add(new Action.Accept(task, new AcceptedAttempt(worker, number, result)));
    } else if (result instanceof TaskResult.BadRecord refused) {
      scheduler.refused(task, refused);
    } else if (result instanceof TaskResult.HolderFailed failed) {
      retry(attempt);
      exclude(
          failed.holder(),
          SortException.Kind.CLUSTER,
          "its blocks cannot be fetched: " + failed.message());
    } else if (result instanceof TaskResult.Failed failed) {
      onFailed(attempt, failed);
    } else {
      onSucceeded(attempt.assignment, result);
    }
    return dispatch();
  }

  List<Action> tick() {
    if (ended) {
      return List.of();
    }
    for (Attempt attempt : attempts.values()) {
      if (++attempt.ticksSinceSent >= attempt.resendTicks) {
        attempt.ticksSinceSent = 0;
        attempt.resendTicks = Math.min(MAX_RESEND_TICKS, 2 * attempt.resendTicks);
        actions.add(attempt.assignment);
      }
    }
    workers.tick(recovery.waitTicks()).ifPresent(folder -> fail(recovery.away(folder)));
    if (!freeSlots.isEmpty() && !workers.canFinish()) {
      fail(
          SortException.cluster("no worker with a --local-dir is healthy; see 'shardsort status'"));
    }
    if (freeSlots.isEmpty() && ++ticksWithoutWorkers > recovery.waitTicks()) {
      fail(recovery.noWorkers());
    }
    return dispatch();
  }

  private void onSucceeded(Action.Assign assigned, TaskResult result) {
    try {
      scheduler.finished(assigned.worker(), assigned.task(), result);
    } catch (SortException e) {
      fail(e);
    }
    if (assigned.task() instanceof Task.MergeBucket) {
      actions.add(
          new Action.Accept(
              assigned.task(), new AcceptedAttempt(assigned.worker(), assigned.attempt(), result)));
    }
  }

  private static Optional<String> problemOf(TaskResult result) {
    if (result instanceof TaskResult.BadRecord bad) {
      return Optional.of(bad.problem());
    }
    return result instanceof TaskResult.Failed failed
        ? Optional.of(failed.message())
        : Optional.empty();
  }

  private TaskResult naming(String worker, TaskResult failure) {
    String problem = workers.naming(worker, problemOf(failure).orElseThrow());
    return failure instanceof TaskResult.BadRecord bad
        ? new TaskResult.BadRecord(bad.place(), problem)
        : new TaskResult.Failed(((TaskResult.Failed) failure).kind(), problem);
  }

  /** Only trouble with the worker's own disk, memory or network would go away on another. */
  private static boolean isWorkersOwnTrouble(TaskResult result) {
    return result instanceof TaskResult.Failed failed
        && (failed.kind() == SortException.Kind.STORAGE
            || failed.kind() == SortException.Kind.CLUSTER);
  }

  private void onFailed(Attempt attempt, TaskResult.Failed failed) {
    SortException.Kind kind = failed.kind();
    if (recovery.reassigns() && isWorkersOwnTrouble(failed)) {
      retry(attempt);
      exclude(attempt.assignment.worker(), kind, failed.message());
    } else {
      fail(new SortException(kind, failed.message()));
    }
  }

  /**
   * Goes on without a worker that is alive but of no use. If it was the last, its trouble is why.
   */
  private void exclude(String worker, SortException.Kind kind, String message) {
    String reason = PageStore.onNode("that worker", message);
    if (freeSlots.containsKey(worker)) {
      actions.add(new Action.Exclude(worker, reason));
      drop(worker, "was left out: " + reason, kind);
    }
    if (!workers.canFinish()) {
      fail(new SortException(kind, "worker " + worker + ": " + reason));
    }
  }

  private void drop(String worker, String what, SortException.Kind kind) {
    if (ended || freeSlots.remove(worker) == null) {
      return;
    }
    workers.drop(worker);
    statistics.workerLost(worker, what);
    if (!recovery.reassigns() || workers.droppedCount() > mostWorkers + SPARE_LOSSES) {
      fail(new SortException(kind, "worker " + worker + " " + what));
      return;
    }
    scheduler.workerLost(worker);
    for (Attempt attempt : List.copyOf(attempts.values())) {
      Action.Assign assigned = attempt.assignment;
      // Even a merge that needs none of its blocks may be waiting for one that does.
      if (assigned.worker().equals(worker) || assigned.task() instanceof Task.MergeBucket) {
        attempts.remove(assigned.attempt());
        freeSlots.computeIfPresent(assigned.worker(), (name, slots) -> slots + 1);
        actions.add(new Action.CancelAttempt(assigned.worker(), assigned.attempt()));
        retry(attempt);
      }
    }
  }

  private void retry(Attempt attempt) {
    scheduler.release(attempt.assignment.task());
    statistics.taskRetried();
  }

  private void fail(RuntimeException cause) {
    if (!ended) {
      ended = true;
      actions.add(new Action.Fail(cause));
    }
  }

  /** Fills free slots, and returns all actions that the event led to. */
  private List<Action> dispatch() {
    scheduler
        .firstBadRecord()
        .ifPresent(bad -> fail(new BadRecordException(bad.place(), bad.problem())));
    if (!ended && scheduler.takeShardsSorted()) {
      actions.add(new Action.ShardsSorted());
    }
    if (!ended && scheduler.isComplete()) {
      ended = true;
      actions.add(new Action.Complete());
    }
    for (boolean assigned = !ended; assigned; ) {
      assigned = false;
      for (Map.Entry<String, Integer> worker : idlestFirst()) {
        assigned |= assign(worker);
      }
    }
    List<Action> result = actions;
    actions = new ArrayList<>();
    return result;
  }

  /** Those with a free slot. Tasks that come one by one should not all go to the same worker. */
  private List<Map.Entry<String, Integer>> idlestFirst() {
    return freeSlots.entrySet().stream()
        .filter(worker -> worker.getValue() > 0)
        .sorted(
            Comparator.comparingInt(worker -> workers.slots(worker.getKey()) - worker.getValue()))
        .toList();
  }

  private boolean assign(Map.Entry<String, Integer> worker) {
    Task task = scheduler.take(worker.getKey());
    if (task == null) {
      return false;
    }
    worker.setValue(worker.getValue() - 1);
    Action.Assign assignment = new Action.Assign(worker.getKey(), ++lastAttempt, task);
    attempts.put(assignment.attempt(), new Attempt(assignment, statistics.nowMillis()));
    actions.add(assignment);
    return true;
  }
}
