package dev.shardsort.job.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.algorithm.Merge;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.SortSpec;
import dev.shardsort.record.format.InputScanner;
import dev.shardsort.storage.MemoryBudget;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.ParallelLoop;
import dev.shardsort.testing.Case;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class JobPlanTest {
  /** docs/cluster.md works this case out. */
  @Test
  void terabyteOnThirtyTwoMachinesUsesEveryCoreAndMergesInOnePass() {
    SortOptions options = Case.options("record-size=100");
    SortSpec spec = SortSpec.of(options);
    MemoryBudget machine = MemoryBudget.of(48L << 30, 16);
    ByteSource terabyte =
        new ByteSource() {
          @Override
          public long length() {
            return 1_000_000_000_000L;
          }

          @Override
          public void read(long position, byte[] target, int offset, int length) {
            Arrays.fill(target, offset, offset + length, (byte) 0);
          }
        };

    JobPlan plan =
        JobPlan.of(
            options,
            spec,
            terabyte,
            InputScanner.of(spec.format(), terabyte, ParallelLoop.SEQUENTIAL),
            machine,
            32 * 16,
            new long[] {0});

    assertThat(plan.shards()).isBetween(512, Merge.maxWays(machine));
    assertThat(plan.buckets()).isGreaterThanOrEqualTo(512);
  }
}
