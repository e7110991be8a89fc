package dev.shardsort.coordinator.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortException;
import dev.shardsort.input.Scan;
import dev.shardsort.input.flat.RangeSplit;
import dev.shardsort.job.report.JobStatistics;
import dev.shardsort.worker.AttemptReport;
import dev.shardsort.worker.InputTask;
import dev.shardsort.worker.TaskResult;
import dev.shardsort.worker.WorkerInfo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class JobStateTest {
  private final JobStatistics statistics = new JobStatistics();
  private final JobState state =
      SimulatedJob.newState(JobFolders.NONE, new RecoveryPolicy(true, 3), statistics);

  JobStateTest() {
    state.extend(
        scheduler -> {
          scheduler.addShard(new RangeSplit(0, 5, List.of(), null));
          scheduler.addShard(new RangeSplit(5, 10, List.of(), null));
        });
  }

  @Test
  void survivesThousandsOfSchedules() {
    int withRetries = 0;
    Set<String> outcomes = new HashSet<>();
    for (int seed = 0; seed < 2000; seed++) {
      int workers = seed % 100 == 0 ? 256 : 1 + seed % 9;
      try {
        List<SimulatedJob> jobs = new Simulation(seed, workers, 1 + seed % 4).run();
        withRetries += jobs.get(0).statistics.retriedTasks() > 0 ? 1 : 0;
        jobs.forEach(job -> outcomes.add(job.outcome().split(" ")[0]));
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + " with " + workers + " workers", e);
      }
    }
    assertThat(withRetries).as("schedules in which a loss mattered").isGreaterThan(600);
    assertThat(outcomes).containsExactlyInAnyOrder("done", "bad", "cancelled", "worker");
  }

  @Test
  void workerWhoseMemoryIsTooSmallIsNamedIfNoOtherHasMore() {
    join("a");
    List<Action> actions =
        state.attemptFinished(
            1, new TaskResult.BadRecord(3, "too long; raise -S"), AttemptReport.NONE);
    assertThat(((Action.Fail) actions.get(0)).cause())
        .hasMessage("too long; raise the -S of worker a (0 MiB)");
  }

  @Test
  void badInputFailsOnceAndIsNotRetried() {
    join("a");
    join("b");

    assertThat(
            state.attemptFinished(1, new TaskResult.BadRecord(3, "too long"), AttemptReport.NONE))
        .singleElement()
        .isInstanceOf(Action.Fail.class);
    assertThat(
            state.attemptFinished(2, new TaskResult.BadRecord(7, "too long"), AttemptReport.NONE))
        .isEmpty();
    assertThat(statistics.retriedTasks()).isZero();
  }

  @Test
  void earliestBadRecordIsNamedWhicheverIsFoundFirst() {
    join("a");
    join("b");
    assertThat(state.attemptFinished(2, new TaskResult.BadRecord(7, "later"), AttemptReport.NONE))
        .isEmpty();

    List<Action> actions =
        state.attemptFinished(1, new TaskResult.BadRecord(3, "earlier"), AttemptReport.NONE);

    assertThat(((Action.Fail) actions.get(0)).cause()).hasMessage("earlier");
  }

  @Test
  void taskDoesNotWaitForWorkerThatIsLeftOut() {
    InputTask task = new InputTask.ScanInput(new Scan.LineCount(0, 5), 5);
    state.leaveOut(new WorkerInfo("sick", 1, 1, 0, 1), "disk full");
    state.extend(scheduler -> scheduler.request(task, "sick"));

    assertThat(state.workerJoined(new WorkerInfo("a", 1, 1, 0, 1)))
        .containsExactly(new Action.Assign("a", 1, task));
  }

  @Test
  void withNoWorkerItWaitsThenFails() {
    join("a");
    state.workerLost("a", "it stopped");
    for (int i = 0; i < 3; i++) {
      assertThat(state.tick()).isEmpty();
    }

    assertThat(((Action.Fail) state.tick().get(0)).cause())
        .hasMessageContaining("no worker for 3 s");
  }

  @Test
  void lastWorkersFullDiskIsTheJobsError() {
    join("a");

    List<Action> actions =
        state.attemptFinished(
            1, new TaskResult.Failed(SortException.Kind.STORAGE, "disk full"), AttemptReport.NONE);

    assertThat(((Action.Fail) actions.get(actions.size() - 1)).cause())
        .hasMessage("worker a: disk full");
  }

  @Test
  void jobThatKillsEveryWorkerIsGivenUp() {
    List<Action> actions = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      join("worker-" + i);
      actions.addAll(state.workerLost("worker-" + i, "it stopped"));
    }

    assertThat(actions).filteredOn(Action.Fail.class::isInstance).hasSize(1);
  }

  private void join(String name) {
    state.workerJoined(new WorkerInfo(name, 1, 1, 0, 1));
  }
}
