package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortReport;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Workers' own folders, with real processes that are killed. */
@Tag("slow")
class OwnFoldersIT {
  @Test
  void jobsOutlastKilledWorkersAndCoordinator(@TempDir Path directory) throws Exception {
    Shell shell = new Shell(directory);
    shell.run("mkdir one two").assertPrinted("");
    try (RealCluster cluster = new RealCluster(shell, "--state-dir state --worker-wait 600")) {
      String url = " --cluster " + cluster.url();
      cluster.generateInput();
      cluster.addWorker("", "--local-dir one");
      Shell.Running victim = cluster.addWorker("", "--local-dir two");
      shell
          .run(
              "shardsort generate logs --records 110000 --output-dir workers://logs --workers 2"
                  + url)
          .assertPrinted("");

      Shell.Running sort =
          cluster.start(
              "sort workers://logs/ --shards 60 --output-dir workers://sorted --report report"
                  + url);
      cluster.awaitPhase("merge"::equals);
      victim.signal("KILL");
      victim.await();
      victim = cluster.addWorker("", "--local-dir two");
      assertThat(sort.await().status()).isZero();
      assertThat(shell.report().folders()).map(SortReport.FolderShare::files).containsExactly(1, 1);
      shell
          .run(
              "shardsort fetch workers://sorted"
                  + url
                  + " | cmp - expected && shardsort validate workers://sorted --against in"
                  + url
                  + " >/dev/null")
          .assertPrinted("");

      shell.run("echo a,b >one/t.csv && echo c,d >two/t.csv").assertPrinted("");
      assertThat(shell.run("shardsort sort --header 1 --format csv workers://t.csv" + url).status())
          .isEqualTo(2);
      assertThat(shell.run("shardsort status" + url).out()).contains("t.csv. To match columns");

      victim.signal("KILL");
      cluster.coordinator().signal("KILL");
      cluster.coordinator().await();
      cluster.restartCoordinator();
      Shell.Running waiting =
          cluster.start(
              "sort -m workers://logs/part-00000 workers://logs/part-00001 -o /dev/null" + url);
      RealCluster.eventually(() -> cluster.client().members().away().size() == 1);
      String away = cluster.client().members().away().get(0).text("folder");
      assertThat(Files.readString(directory.resolve("two/.shardsort/identity.json")))
          .contains(away);
      RealCluster.eventually(() -> cluster.lastJob("waitingFor").equals("worker " + away));
      shell.run("shardsort retire " + away + url).assertPrinted("");
      assertThat(waiting.await().err()).contains("no worker has files there");
    }
  }
}
