package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.Mode;
import dev.shardsort.SortReport;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class CompareIT {
  @TempDir Path directory;
  private Shell shell;

  @BeforeEach
  void makeShell() throws IOException {
    shell = new Shell(directory);
    Files.createDirectory(directory.resolve("tmp"));
  }

  @Test
  void allModesShuffleAlike() throws Exception {
    Shell.Ended ended =
        shell.run("seq 5000 | shardsort compare - -R --runs 1 --workers 1 -T tmp --report r.json");

    assertThat(ended.err()).isEmpty();
    assertThat(ended.status()).isZero();
    assertThat(ended.out())
        .contains("5,000 records", "the same output")
        .containsPattern("\nUse --mode .*--mode cluster.* took .*\\.\n$");
    JsonObject report = Json.read(Files.readString(directory.resolve("r.json")));
    assertThat(report.texts("identical")).containsExactly("true");
    assertThat(report.objects("runs").stream().map(ReportJson::fromJson).map(SortReport::mode))
        .containsExactly(Mode.SEQUENTIAL, Mode.THREADS, Mode.MULTICORE, Mode.CLUSTER);
    assertThat(directory.resolve("tmp")).isEmptyDirectory();
  }

  @Test
  void generatedTableIsSwept() throws Exception {
    Shell.Ended ended =
        shell.run(
            "shardsort compare --kind csv --records 300 --by amount --modes sequential --shards 2,5 --limit 3 --runs 1 --report r.json");

    assertThat(ended.out()).contains("generated csv data: 300 records", "sequential shards=5");
    assertThat(
            Json.read(Files.readString(directory.resolve("r.json"))).objects("runs").stream()
                .map(run -> run.count("shards")))
        .containsExactly(2, 5);
  }

  @Test
  void workersFoldersAreRefused() throws Exception {
    assertThat(shell.run("shardsort compare workers://logs").err())
        .contains("compare cannot read workers://");
  }

  @Test
  void failedRunIsNamedAndLeavesNothing() throws Exception {
    Shell.Ended ended = shell.run("echo a,b | shardsort compare - --by c -T tmp");

    assertThat(ended)
        .isEqualTo(
            new Shell.Ended(
                2, "", "shardsort: sequential: standard input has no column 'c'; it has a, b\n"));
    assertThat(directory.resolve("tmp")).isEmptyDirectory();
  }

  @Test
  void terminalGetsBarThatGoesBeforeTheOutput() throws Exception {
    // The input ends only once the bar has been drawn.
    String slowInput = "{ echo b; echo a; until grep -qs B/s screen; do sleep 0.1; done; }";

    Shell.Ended ended = shell.run("script -qfec '" + slowInput + " | shardsort sort' screen");

    assertThat(ended.out()).matches("(?s)\rread +4 B at .*\r +\ra\r\nb\r\n");
  }
}
