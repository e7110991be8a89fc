package dev.shardsort.job.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.algorithm.run.RunMerger;
import dev.shardsort.input.InputSize;
import dev.shardsort.input.flat.RangeSplit;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.record.Amount;
import dev.shardsort.record.key.Findings;
import dev.shardsort.split.InputSplit;
import dev.shardsort.testing.Case;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class JobPlannerTest {
  /** docs/cluster.md works this case out. */
  @Test
  void terabyteOnThirtyTwoMachinesUsesEveryCoreAndMergesInOnePass() {

    MemoryBudget machine = MemoryBudget.of(48L << 30, 16);
    Plan plan = plan(1_000_000_000_000L, false, machine, 32 * 16);

    assertThat(plan.shards()).isBetween(512, RunMerger.maxWays(machine));
    assertThat(plan.buckets()).isGreaterThanOrEqualTo(512);
  }

  @Test
  void distantInputIsCutIntoFewerShards() {
    MemoryBudget machine = MemoryBudget.of(4L << 30, 2);

    assertThat(plan(1_000_000_000, false, machine, 2).shards()).isEqualTo(239);
    assertThat(plan(1_000_000_000, true, machine, 2).shards()).isEqualTo(60);
    assertThat(plan(10_000_000, true, machine, 2).shards()).as("for each thread").isEqualTo(8);
  }

  private record Plan(int shards, int buckets) {}

  private static Plan plan(long bytes, boolean distant, MemoryBudget budget, int threads) {
    JobPlanner planner =
        new JobPlanner(
            JobDescription.of(Case.options("record-size=100"), Findings.NONE, 0),
            new JobPlanner.Workers() {
              @Override
              public Capacity capacity() {
                return new Capacity(budget, threads, true);
              }

              @Override
              public void sortShard(InputSplit split) {}
            },
            start -> false);
    for (int left = planner.splitCount(new InputSize(bytes, 100, distant)); left > 0; left--) {
      planner.accept(new RangeSplit(0, 0, List.of(), null));
    }
    return new Plan(
        planner.shards(),
        planner
            .buckets(new Amount(bytes / 100, bytes), Optional.empty(), usual -> usual)
            .buckets());
  }
}
