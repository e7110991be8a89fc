package dev.shardsort.job;

import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.job.report.Phase;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/**
 * Runs the tasks of a step on a loop's threads, and notes for the report who did what.
 *
 * @param cancellation is cancelled when a task fails, so that none waits for that task's output
 */
record Tasks(ParallelLoop loop, JobStatistics statistics, Cancellation cancellation) {

  /** Names the threads in the report. */
  static void register(ParallelLoop loop, JobStatistics statistics) {
    for (int thread = 0; thread < loop.threads(); thread++) {
      statistics.workerJoined(name(thread), ProcessHandle.current().pid(), 1);
    }
  }

  /** A task is given the name of its thread, and its number. */
  void runEach(Phase step, int count, ObjIntConsumer<String> task) {
    statistics.enter(step);
    loop.forEach(
        count,
        (number, thread) -> {
          long since = statistics.nowMillis();
          boolean done = false;
          try {
            task.accept(name(thread), number);
            done = true;
          } finally {
            if (!done) {
              cancellation.cancel();
            }
          }
          statistics.taskFinished(name(thread), step, since, /* redone= */ false);
        });
  }

  /** A result for each of some shards, in their order. */
  <T> List<T> map(Phase step, int[] shards, IntFunction<T> task) {
    Map<Integer, T> results = new ConcurrentSkipListMap<>();
    runEach(step, shards.length, (worker, i) -> results.put(i, task.apply(shards[i])));
    return List.copyOf(results.values());
  }

  static String name(int thread) {
    return thread == 0 ? JobStatistics.MAIN_THREAD : "thread-" + thread;
  }
}
