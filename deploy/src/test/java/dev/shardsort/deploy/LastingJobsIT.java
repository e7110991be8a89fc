package dev.shardsort.deploy;

import static dev.shardsort.deploy.RealCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs outlive pauses and restarts of real processes. */
@Tag("slow")
class LastingJobsIT {
  @TempDir static Path directory;
  private static Shell shell;
  private static RealCluster cluster;

  @BeforeAll
  static void start() throws Exception {
    shell = new Shell(directory);
    cluster = new RealCluster(shell, "--state-dir state");
    cluster.generateInput();
    cluster.addWorkers(1);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @Test
  void clientAndCoordinatorMayBeSuspended() throws Exception {
    Shell.Running sort = startSort("-o paused --report report");
    cluster.awaitPhase("sort"::equals);

    sort.signal("STOP");
    cluster.coordinator().signal("STOP");
    // Longer than any of the waits for an answer.
    Thread.sleep(20_000 / RealCluster.CLOCK_SPEED);
    cluster.coordinator().signal("CONT");
    eventually(() -> cluster.lastJob("state").equals("done"));
    sort.signal("CONT");

    assertThat(sort.await().status()).isZero();
    shell.run("cmp paused expected").assertPrinted("");
    assertThat(shell.report().retriedTasks()).isZero();
  }

  @Test
  void killedCoordinatorTakesUpItsJobsAndKeepsItsOutputs() throws Exception {
    String finished =
        shell
            .run("shardsort sort in --detach --part-suffix .gz --cluster " + cluster.url())
            .out()
            .strip();
    eventually(() -> cluster.lastJob("state").equals("done"));
    Shell.Running waiting = startSort("-o restarted");
    cluster.awaitPhase("merge"::equals);

    cluster.coordinator().signal("KILL");
    cluster.coordinator().await();
    cluster.restartCoordinator();

    waiting.await().assertPrinted("");
    assertThat(cluster.coordinator().err()).contains("is started again");
    Files.writeString(directory.resolve("hosts"), "127.0.0.1 my_host\n");
    shell
        .run(
            "SHARDSORT_OPTS=-Djdk.net.hosts.file=hosts shardsort fetch "
                + finished
                + " --output-dir parts --cluster "
                + cluster.url().replace("127.0.0.1", "my_host")
                + " && zcat parts/*.gz | cmp - expected && cmp restarted expected")
        .assertPrinted("");
  }

  @Test
  void interruptedClientCancelsAtOnce() throws Exception {
    Shell.Running sort = cluster.start("sort --cluster " + cluster.url());
    eventually(() -> cluster.lastJob("state").equals("queued"));

    sort.signal("TERM");

    eventually(() -> cluster.lastJob("state").equals("cancelled"));
  }

  /** Many shards make each step long enough to be caught in. */
  private static Shell.Running startSort(String options) throws IOException {
    return cluster.start("sort in --shards 40 --cluster " + cluster.url() + " " + options);
  }
}
