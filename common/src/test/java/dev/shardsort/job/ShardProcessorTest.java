package dev.shardsort.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.algorithm.BaselineSorting;
import dev.shardsort.input.flat.RangeSplit;
import dev.shardsort.job.plan.JobDescription;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.SortOptions;
import dev.shardsort.record.key.Findings;
import dev.shardsort.resources.JobResources;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.SpillFile;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.SpillingContract;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShardProcessorTest {
  @TempDir Path directory;

  /**
   * A lost shard is sorted again by another worker, after some of its blocks have been merged and
   * counted.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "unique",
        "unique keep=last",
        "count",
        "unique limit=50",
        "per=1,1 key=2 limit=2 keep=last",
        "per=1,1 key=2 unique limit=2"
      })
  void shardHasTheSameTotalsInAnyMemory(String words) {
    Random random = new Random(1);
    byte[] lines = Case.lines(60_000, i -> random.nextInt(3000) + " " + random.nextInt(4));
    SortOptions options = Case.options(words.split(" "));

    BaselineSorting.Sorted inLittle = sort(options, lines, SpillingContract.TINY);
    BaselineSorting.Sorted inMuch = sort(options, lines, MemoryBudget.of(1 << 30, 1));

    assertThat(inLittle.totals().dropped()).isEqualTo(inMuch.totals().dropped());
    assertThat(inLittle.size()).isEqualTo(inMuch.size());
    assertThat(inLittle.size().records()).isLessThanOrEqualTo(12_000);
  }

  private BaselineSorting.Sorted sort(SortOptions options, byte[] lines, MemoryBudget budget) {
    Cancellation cancellation = new Cancellation();
    try (JobResources resources =
        new NodeResources(budget, List.of(directory), SpillFile::create)
            .openJob(options, cancellation)) {
      return new ShardProcessor(JobDescription.of(options, Findings.NONE, 0), resources)
          .sort(
              0,
              new RangeSplit(0, lines.length, List.of(), null),
              (from, to) -> ByteSource.of(lines),
              Supplier::get,
              cancellation);
    }
  }
}
