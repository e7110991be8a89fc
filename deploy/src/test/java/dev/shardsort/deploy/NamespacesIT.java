package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Needs root, so it runs only in the {@code namespaces} profile. */
@EnabledIfSystemProperty(named = "shardsort.namespaces", matches = "true")
class NamespacesIT {
  @TempDir Path directory;

  @Test
  void jobSurvivesPartitionAndTheWorkerReturnsWhenItHeals() throws Exception {
    Shell shell = new Shell(directory);
    Path script = Shell.ROOT.resolve("deploy/src/test/sh/partition");

    Shell.Ended ended = shell.run("'" + script + "'");

    assertThat(ended.status()).as(ended.err()).isZero();
    assertThat(Files.mismatch(directory.resolve("out"), directory.resolve("expected")))
        .isEqualTo(-1);
    assertThat(shell.report().retriedTasks()).isPositive();
  }
}
