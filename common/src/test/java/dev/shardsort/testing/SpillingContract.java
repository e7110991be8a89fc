package dev.shardsort.testing;

import static dev.shardsort.testing.SortContract.assertSame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortReport;
import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.StepDriver;
import dev.shardsort.memory.MemoryBudget;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.SpillFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract under a budget so small that every page spills and merges take several passes. */
public abstract class SpillingContract extends SortContract {
  /** Pieces of 150 KB, and merges of two blocks at a time. */
  public static final MemoryBudget TINY = new MemoryBudget(2, 200_000, 1 << 20, 0);

  @TempDir Path spillDirectory;

  protected abstract StepDriver driver();

  @Override
  protected SortReport sort(SortOptions options, List<Source> sources, Destination output) {
    SortReport report =
        new SortJob(options, new NodeResources(TINY, List.of(spillDirectory), SpillFile::create))
            .run(sources, output, driver());
    assertThat(report.spilledBytes())
        .isGreaterThanOrEqualTo(
            options.is(Settings.MERGE)
                ? 0
                : options.has(Settings.COMPRESS_PROGRAM)
                        || (!options.has(Settings.SHARDS) && report.bytes() > 1 << 20)
                        || dropsDuplicates(options)
                    ? Math.min(1, report.bytes())
                    : report.bytes());
    assertThat(spillDirectory).isEmptyDirectory();
    return report;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 16})
  void mergesInSeveralPasses(int shards) throws IOException {
    Case given = Cases.randomLines(40_000);
    Path output = directory.resolve("out");

    SortReport report =
        sort(
            given.options().with(Settings.SHARDS, shards),
            given.writeTo(directory),
            new Destination.OfPath(output));

    assertSame(Files.readAllBytes(output), given.expected());
    assertThat(report.spilledBytes() / report.bytes())
        .as("times that a record was written")
        .isGreaterThanOrEqualTo(4);
  }
}
