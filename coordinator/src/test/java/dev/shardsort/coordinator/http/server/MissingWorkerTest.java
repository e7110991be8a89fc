package dev.shardsort.coordinator.http.server;

import static dev.shardsort.testing.SortContract.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.shardsort.SortReport;
import dev.shardsort.coordinator.http.client.RemoteFolders;
import dev.shardsort.folders.WorkerPath;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.testing.Case;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A worker with a folder is never passed over. */
@Timeout(180)
class MissingWorkerTest {
  private static final SortOptions PARTS = SortOptions.DEFAULTS.with(Settings.PART_SUFFIX, "");
  private static final SortOptions ONE_CORE = SortOptions.DEFAULTS.with(Settings.PARALLEL, 1);

  @Test
  void jobWaitsGoesOnOrFailsUntilTheWorkerIsRetired(@TempDir Path home) throws IOException {
    Path first = TestCluster.newFolder(home.resolve("first"));
    Path second = TestCluster.newFolder(home.resolve("second"));
    Files.writeString(first.resolve("log"), "c\na\n");
    Files.writeString(second.resolve("log"), "d\nb\n");
    try (TestCluster cluster = new TestCluster(home, home, ServerSettings.Admission.DEFAULT)) {
      cluster.addWorker(ONE_CORE, first);
      Runnable stop = cluster.addWorker(ONE_CORE, second);
      assertThatThrownBy(() -> cluster.client.retire("second"))
          .hasMessageContaining("still running");
      stop.run();
      assertThat(cluster.client.members().away())
          .map(worker -> worker.text("folder"))
          .containsExactly("second");

      CompletableFuture<SortReport> waiting = start(cluster, "workers://log");
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  cluster.client.jobs().stream()
                      .anyMatch(
                          job ->
                              job.has("waitingFor")
                                  && job.text("waitingFor").equals("worker second")));
      stop = cluster.addWorker(ONE_CORE, second);
      waiting.join();
      assertSame(cluster.fetch("workers://out"), Case.bytes("a\nb\nc\nd\n"));
      new RemoteFolders(cluster.client, Optional.empty())
          .generate(WorkerPath.parse("workers://spread"), "tera", 10, 1);

      stop.run();
      CompletableFuture<SortReport> failing = start(cluster, "workers://log");
      cluster.passTimeUntil(failing::isDone);
      assertThatThrownBy(failing::join)
          .hasMessageContaining("worker second has been away for 30 s", "shardsort retire second");

      cluster.client.retire("second");
      start(cluster, "workers://log").join();
      assertSame(cluster.fetch("workers://out"), Case.bytes("a\nc\n"));
      CompletableFuture<SortReport> lacking = start(cluster, "workers://spread");
      cluster.passTimeUntil(lacking::isDone);
      assertThatThrownBy(lacking::join).hasMessageContaining("needs the files of worker second");

      cluster.addWorker(ONE_CORE, second);
      assertThatThrownBy(() -> cluster.fetch("workers://out"))
          .hasMessageContaining("not the same output on all workers");
      Path copy = TestCluster.newFolder(home.resolve("copy/second"));
      assertThatThrownBy(() -> cluster.runWorker(ONE_CORE, copy, new Cancellation()))
          .hasMessageContaining("if it is a copy");
    }
  }

  private static CompletableFuture<SortReport> start(TestCluster cluster, String input) {
    return CompletableFuture.supplyAsync(
        () -> cluster.sort(PARTS, "workers://out", input),
        task -> DaemonThreads.start("client", task));
  }
}
