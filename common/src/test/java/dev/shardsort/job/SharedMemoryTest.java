package dev.shardsort.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.ShardSort;
import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.memory.MemoryPool;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.Cases;
import dev.shardsort.testing.ObservedSteps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sorts that run at once in one process. */
class SharedMemoryTest {
  private static final Case LINES = Cases.randomLines(40_000);

  @TempDir Path directory;

  @Test
  void librarySortSpillsWhileAnotherHoldsTheProcessesMemory() throws IOException {
    Path input = Files.write(directory.resolve("in"), LINES.files().get(0));
    Path output = directory.resolve("out");
    List<SortReport> meanwhile = new ArrayList<>();
    long before = MemoryPool.PROCESS.heldBytes(MemoryPool.Region.GENERAL);

    new SortJob(SortOptions.DEFAULTS, NodeResources.of(SortOptions.DEFAULTS))
        .run(
            Source.ofPaths(List.of(input)),
            new Destination.OfPath(directory.resolve("other")),
            ObservedSteps.afterSplitting(
                job -> {
                  try (MemoryPool.Reservation all =
                      job.resources()
                          .memory()
                          .reserve("sorted shards", MemoryPool.Region.GENERAL)) {
                    all.growUpTo(0, Long.MAX_VALUE);
                    meanwhile.add(ShardSort.builder().sortFiles(List.of(input), output));
                  }
                }));

    assertThat(meanwhile.get(0).spilledBytes()).isPositive();
    assertThat(output).hasSameBinaryContentAs(directory.resolve("other"));
    assertThat(ShardSort.builder().sortFiles(List.of(input), output).spilledBytes()).isZero();
    assertThat(MemoryPool.PROCESS.heldBytes(MemoryPool.Region.GENERAL)).isLessThanOrEqualTo(before);
  }
}
