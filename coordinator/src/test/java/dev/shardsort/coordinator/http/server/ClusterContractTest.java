package dev.shardsort.coordinator.http.server;

import static dev.shardsort.testing.SortContract.assertSame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.Mode;
import dev.shardsort.ShardSort;
import dev.shardsort.SortReport;
import dev.shardsort.coordinator.SortJobs;
import dev.shardsort.input.Source;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.Rotation;
import dev.shardsort.testing.SortContract;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract on a cluster of two workers, one of which spills everything. */
@Rotation(5)
class ClusterContractTest extends SortContract {
  private static TestCluster cluster;
  private static int sorts;

  @BeforeAll
  static void start(@TempDir Path home) {
    cluster = TestCluster.ofUnequalWorkers(home);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  /** Every other sort has shared storage, so that each case is sorted with and without it. */
  @Override
  protected SortReport sort(SortOptions options, List<Source> sources, Destination output) {
    SortReport report =
        cluster.sort(options.with(Settings.SHARED_STORAGE, sorts++ % 2 == 0), sources, output);
    // Without shared files, the coordinator merges sorted inputs itself.
    assertThat(report.mode())
        .isIn(
            options.is(Settings.MERGE) || options.has(Settings.LIMIT)
                ? List.of(Mode.CLUSTER, Mode.SEQUENTIAL)
                : List.of(Mode.CLUSTER));
    assertThat(report.retriedTasks()).isZero();
    return report;
  }

  @Test
  void javaEntryPointReachesTheCluster() throws IOException {
    Path file = Files.writeString(directory.resolve("file"), "9\n10\n");

    SortJobs.sortOnCluster(
        URI.create(cluster.server.url()),
        cluster.credentials,
        ShardSort.builder().option("key", "1nr"),
        List.of(file),
        file);

    assertThat(file).hasContent("10\n9\n");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void samplesSplittersAndRecordsMayExceedFrame(boolean shared) throws IOException {
    String wide = "w".repeat(1_500_000);
    Case given = Case.ofLines("wide", Case.lines(6, i -> wide + i * 5 % 6));
    SortOptions options =
        given.options().with(Settings.SHARDS, 3).with(Settings.SHARED_STORAGE, shared);
    Path output = directory.resolve("out");

    SortReport report =
        cluster.sort(options, given.writeTo(directory), new Destination.OfPath(output));

    assertSame(Files.readAllBytes(output), given.expected());
    assertThat(report.bucketRecords()).containsExactly(2L, 2L, 2L);
    assertThat(report.exchangedBytes()).isGreaterThan(wide.length());
  }
}
