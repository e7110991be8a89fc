package dev.shardsort.deploy;

import static dev.shardsort.deploy.RealCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the command lines of the deployment files as processes. In place of its container or machine
 * each node gets a loopback address of its own, so that the ports stay as written; and absolute
 * paths move into a scratch directory.
 */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class DeploymentIT {
  @TempDir Path directory;

  @ParameterizedTest
  @MethodSource("dev.shardsort.deploy.Deployment#all")
  void commandLinesFormWorkingCluster(Deployment deployment) throws Exception {
    long pid = ProcessHandle.current().pid();
    String network = "127." + (1 + pid / 250 % 250) + "." + pid % 250 + ".";
    Files.writeString(
        directory.resolve("hosts"), network + "1 " + deployment.coordinatorHost() + "\n");
    // The unit's StateDirectory= makes the first, and the image has the second.
    Files.createDirectories(directory.resolve("var/lib/shardsort/data"));
    Files.createDirectory(directory.resolve("data"));
    String client = "--cluster http://" + deployment.coordinatorHost() + ":7700";
    List<String> folderWorker = deployment.workers().get(deployment.workers().size() - 1);
    assertThat(folderWorker).startsWith(deployment.workers().get(0).toArray(String[]::new));
    Shell shell = new Shell(directory);
    try (Shell.Running coordinator = shell.start(command(deployment.coordinator(), network + 1));
        Shell.Running worker = shell.start(command(folderWorker, network + 2))) {
      eventually(
          () ->
              coordinator.err().contains(" joined ")
                  || !coordinator.process().isAlive()
                  || !worker.process().isAlive());
      assertThat(coordinator.err()).as(worker.err()).contains("Worker " + network + "2:");

      if (!deployment.probe().isEmpty()) {
        assertThat(shell.run(command(deployment.probe(), "")).out()).startsWith("Workers: 1\n");
      }
      shell
          .run(
              "printf 'b\\na' | ("
                  + command(
                      List.of(("sort --output-dir workers://sorted " + client).split(" ")), "")
                  + ") && ("
                  + command(List.of(("fetch workers://sorted " + client).split(" ")), "")
                  + ")")
          .assertPrinted("a\nb\n");
    }
  }

  @Test
  void imageWithNoArgumentsPrintsHelp() throws Exception {
    String command =
        String.join(" ", Deployment.docker("ENTRYPOINT"))
            + " "
            + String.join(" ", Deployment.docker("CMD"));

    Shell.Ended ended = new Shell(directory).run(command);

    assertThat(ended.status()).isZero();
    assertThat(ended.out()).startsWith("Usage: shardsort COMMAND");
  }

  /** On loopback the API is plain HTTP. */
  private static String command(List<String> words, String address) {
    return "SHARDSORT_OPTS='-XX:TieredStopAtLevel=1 -Djdk.net.hosts.file=hosts' SHARDSORT_CREDENTIALS=etc/shardsort/credentials exec shardsort "
        + words.stream()
            .map(
                word ->
                    word.replace("0.0.0.0", address)
                        .replace("https:", "http:")
                        .replaceFirst("^/", ""))
            .collect(Collectors.joining("' '", "'", "'"));
  }
}
