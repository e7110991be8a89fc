package dev.shardsort.job.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.algorithm.Merge;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.InputScanner;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.testing.Case;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class JobPlanTest {
  /** docs/cluster.md works this case out. */
  @Test
  void terabyteOnThirtyTwoMachinesUsesEveryCoreAndMergesInOnePass() {

    MemoryBudget machine = MemoryBudget.of(48L << 30, 16);
    JobPlan plan = plan(1_000_000_000_000L, false, machine, 32 * 16);

    assertThat(plan.shards()).isBetween(512, Merge.maxWays(machine));
    assertThat(plan.buckets()).isGreaterThanOrEqualTo(512);
  }

  @Test
  void distantInputIsCutIntoFewerShards() {
    MemoryBudget machine = MemoryBudget.of(4L << 30, 2);

    assertThat(plan(1_000_000_000, false, machine, 2).shards()).isEqualTo(239);
    assertThat(plan(1_000_000_000, true, machine, 2).shards()).isEqualTo(60);
    assertThat(plan(10_000_000, true, machine, 2).shards()).as("for each thread").isEqualTo(8);
  }

  private static JobPlan plan(long bytes, boolean distant, MemoryBudget budget, int threads) {
    SortOptions options = Case.options("record-size=100");
    SortSpec spec = SortSpec.of(options);
    ByteSource zeros =
        new ByteSource() {
          @Override
          public long length() {
            return bytes;
          }

          @Override
          public void read(long position, byte[] target, int offset, int length) {
            Arrays.fill(target, offset, offset + length, (byte) 0);
          }

          @Override
          public boolean isDistant() {
            return distant;
          }
        };
    InputScanner scanner = InputScanner.of(spec.format(), zeros, ParallelLoop.SEQUENTIAL);
    return JobPlan.of(options, spec, zeros, scanner, budget, threads, new long[] {0});
  }
}
