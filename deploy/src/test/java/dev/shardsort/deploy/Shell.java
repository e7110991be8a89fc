package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.SortReport;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.support.text.Json;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs shell commands in a folder, with the built launcher on the path as {@code shardsort}. */
record Shell(Path directory) {
  static final Path LAUNCHER = Path.of(System.getProperty("shardsort.launcher"));
  static final Path ROOT = Path.of(System.getProperty("shardsort.root"));
  private static final long TIMEOUT_SECONDS = 120;

  /** How a command ended. */
  record Ended(int status, String out, String err) {
    void assertPrinted(String expected) {
      assertThat(this).isEqualTo(new Ended(0, expected, ""));
    }
  }

  /** A started command. Closing it ends it and whatever it started. */
  record Running(Process process, Path outFile, Path errFile) implements AutoCloseable {
    String err() throws IOException {
      return Files.readString(errFile);
    }

    Ended await() throws IOException, InterruptedException {
      assertThat(process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS))
          .as("ended; said: %s", err())
          .isTrue();
      return new Ended(process.exitValue(), Files.readString(outFile), err());
    }

    void signal(String name) throws IOException, InterruptedException {
      new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor();
    }

    @Override
    public void close() {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
  }

  Ended run(String command) throws IOException, InterruptedException {
    try (Running running = start(command)) {
      running.process.getOutputStream().close();
      return running.await();
    }
  }

  /** What a sort wrote for {@code --report report}. */
  SortReport report() throws IOException {
    return ReportJson.fromJson(Json.read(Files.readString(directory.resolve("report"))));
  }

  /** Begin the command with {@code exec} for the process to be the launcher's JVM. */
  Running start(String command) throws IOException {
    Path logs = Files.createDirectories(directory.resolve(".logs"));
    Path out = Files.createTempFile(logs, "out", "");
    Path err = Files.createTempFile(logs, "err", "");
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-o", "pipefail", "-c", command)
            .directory(directory.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    Map<String, String> environment = builder.environment();
    environment.put("PATH", LAUNCHER.getParent() + File.pathSeparator + environment.get("PATH"));
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("XDG_CONFIG_HOME", directory.resolve(".config").toString());
    environment.put("XDG_CACHE_HOME", directory.resolve(".cache").toString());
    environment
        .keySet()
        .removeAll(List.of("JAVA_TOOL_OPTIONS", "SHARDSORT_OPTS", "SHARDSORT_CREDENTIALS"));
    return new Running(builder.start(), out, err);
  }
}
