package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortReport;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --mode cluster}, with the worker JVMs that it starts itself. */
class OwnClusterIT {
  @TempDir Path directory;

  @Test
  void sortsOnRealWorkersAndLeavesNoneBehind() throws Exception {
    Shell shell = new Shell(directory);
    shell
        .run(
            """
            shardsort generate urls --records 30000 -o in &&
            shardsort sort --mode cluster --workers 2 in --report report | cmp - <(shardsort sort in)
            """)
        .assertPrinted("");

    SortReport report = shell.report();
    assertThat(report.exchangedBytes()).isPositive();
    assertThat(report.workers().stream().map(SortReport.WorkerShare::pid).distinct())
        .hasSize(2)
        .allMatch(pid -> ProcessHandle.of(pid).isEmpty());
  }

  @Test
  void workersEndWhenTheirSortIsKilled() throws Exception {
    Files.writeString(directory.resolve("in"), "b\na\n");
    // Opening a FIFO that nobody reads holds the sort, with its workers, for as long as needed.
    try (Shell.Running sort =
        new Shell(directory)
            .start(
                "mkfifo out; exec shardsort sort --mode cluster --workers 1 --verbose in -o out")) {
      RealCluster.eventually(() -> sort.err().contains("joined"));
      ProcessHandle worker = sort.process().children().findFirst().orElseThrow();

      sort.signal("KILL");

      // An orphan that has ended but has not been reaped still counts as alive, and has no command.
      RealCluster.eventually(() -> !worker.isAlive() || worker.info().command().isEmpty());
    }
  }
}
