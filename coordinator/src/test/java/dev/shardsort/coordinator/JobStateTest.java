package dev.shardsort.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortException;
import dev.shardsort.SortOptions;
import dev.shardsort.job.Plan;
import dev.shardsort.job.Tally;
import dev.shardsort.job.Usage;
import dev.shardsort.step.Recipe;
import dev.shardsort.storage.Budget;
import dev.shardsort.worker.Result;
import dev.shardsort.worker.WorkerInfo;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class JobStateTest {
  private final Tally tally = new Tally();
  private final JobState state =
      new JobState(
          new Progress(
              new Plan(SortOptions.DEFAULTS, new long[] {0, 5, 10}, 2),
              Recipe.of(SortOptions.DEFAULTS),
              Budget.of(0, 1),
              tally),
          new Recovery(true, 3),
          tally);

  @Test
  void survivesThousandsOfSchedules() {
    int withRetries = 0;
    for (int seed = 0; seed < 3000; seed++) {
      int workers = seed % 100 == 0 ? 256 : 1 + seed % 9;
      try {
        withRetries += new Simulation(seed, workers).run().retriedTasks() > 0 ? 1 : 0;
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + " with " + workers + " workers", e);
      }
    }
    assertThat(withRetries).as("schedules in which a loss mattered").isGreaterThan(1000);
  }

  @Test
  void badInputFailsOnceAndIsNotRetried() {
    join("a");
    join("b");

    assertThat(state.attemptFinished(1, new Result.RecordRefused(3, "too long"), Usage.NONE))
        .singleElement()
        .isInstanceOf(Order.Fail.class);
    assertThat(state.attemptFinished(2, new Result.RecordRefused(7, "too long"), Usage.NONE))
        .isEmpty();
    assertThat(tally.retriedTasks()).isZero();
  }

  @Test
  void earliestBadRecordIsNamedWhicheverIsFoundFirst() {
    join("a");
    join("b");
    assertThat(state.attemptFinished(2, new Result.RecordRefused(7, "later"), Usage.NONE))
        .isEmpty();

    List<Order> orders =
        state.attemptFinished(1, new Result.RecordRefused(3, "earlier"), Usage.NONE);

    assertThat(((Order.Fail) orders.get(0)).cause()).hasMessage("earlier");
  }

  @Test
  void withNoWorkerItWaitsThenFails() {
    join("a");
    state.workerLost("a");
    for (int i = 0; i < 3; i++) {
      assertThat(state.tick()).isEmpty();
    }

    assertThat(((Order.Fail) state.tick().get(0)).cause())
        .hasMessageContaining("no worker for 3 s");
  }

  @Test
  void lastWorkersFullDiskIsTheJobsError() {
    join("a");

    List<Order> orders =
        state.attemptFinished(
            1, new Result.Failed(SortException.Kind.STORAGE, "disk full"), Usage.NONE);

    assertThat(((Order.Fail) orders.get(orders.size() - 1)).cause())
        .hasMessage("worker a: disk full");
  }

  @Test
  void jobThatKillsEveryWorkerIsGivenUp() {
    List<Order> orders = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      join("worker-" + i);
      orders.addAll(state.workerLost("worker-" + i));
    }

    assertThat(orders).filteredOn(Order.Fail.class::isInstance).hasSize(1);
  }

  private void join(String name) {
    state.workerJoined(new WorkerInfo(name, 1, 1, 0));
  }
}
