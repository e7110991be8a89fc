package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.shardsort.testing.Cases;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a real process shows: signals, descriptors, special files and resident memory. */
class ProcessIT {
  @TempDir Path directory;
  private Shell shell;

  @BeforeEach
  void createShell() {
    shell = new Shell(directory);
  }

  @ParameterizedTest
  @CsvSource({"INT, 130", "TERM, 143"})
  void signalLeavesNoFileAndTheOutputAsItWas(String signal, int status) throws Exception {
    try (Shell.Running sort = startSpilling()) {
      sort.signal(signal);

      assertThat(sort.await()).isEqualTo(new Shell.Ended(status, "", ""));
    }
    assertThat(directory.resolve("out")).hasContent("precious");
    assertThat(leftovers()).isEmpty();
  }

  @Test
  void laterRunRemovesWhatKillLeftButNotWhatIsLive() throws Exception {
    try (Shell.Running sort = startSpilling()) {
      shell.run("echo a | shardsort sort -o other").assertPrinted("");
      assertThat(leftovers()).as("the partial file and its lock").hasSize(2);
      sort.signal("KILL");
      sort.await();
    }
    assertThat(directory.resolve("out")).hasContent("precious");
    assertThat(leftovers()).as("the partial file and its lock").hasSize(2);

    shell.run("echo a | shardsort sort -o other").assertPrinted("");

    assertThat(leftovers()).isEmpty();
  }

  @Test
  void writesToDevicesDescriptorsAndFifos() throws Exception {
    shell
        .run(
            """
            printf 'b\\na\\n' > in && mkfifo fifo && shardsort sort in -o /dev/null &&
            { echo first; shardsort sort in -o /dev/stdout; } > joined && cat joined &&
            { shardsort sort in -o fifo & cat fifo; wait; } && test -p fifo -a -c /dev/null
            """)
        .assertPrinted("first\na\nb\na\nb\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sequential", "threads", "multicore"})
  void closedPipeEndsQuietly(String mode) throws Exception {
    assertThat(shell.run("seq 1000000 > in; shardsort sort --mode " + mode + " in | head -1"))
        .isEqualTo(new Shell.Ended(141, "1\n", ""));
  }

  @Test
  void thousandsOfInputsNeedFewDescriptors() throws Exception {
    for (int i = 0; i < 2000; i++) {
      Files.writeString(
          directory.resolve("in" + i), ("line " + i + "\n").repeat(i % 2 == 0 ? 1 : 600));
    }

    shell
        .run("ulimit -n 256; shardsort sort --mode multicore -S 1 in* | wc -l | tr -d ' '")
        .assertPrinted("601000\n");
  }

  @Test
  void residentMemoryStaysWithinTheBudget() throws Exception {
    assumeTrue(Files.exists(Path.of("/proc/self/status")), "peak memory is read from /proc");
    String command =
        "mkfifo out; exec shardsort sort --mode multicore -S 20M -T . -o out <(shardsort generate tera --records 4000000)";

    try (Shell.Running sort = shell.start(command)) {
      RealCluster.eventually(() -> Files.exists(directory.resolve("out")));
      try (InputStream out = new FileInputStream(directory.resolve("out").toFile())) {
        // The sort cannot end while its last megabyte is unread.
        for (int megabytes = 0; megabytes < 399; megabytes++) {
          assertThat(out.readNBytes(new byte[1_000_000], 0, 1_000_000)).isEqualTo(1_000_000);
        }
        Matcher peak =
            Pattern.compile("VmHWM:\\s*(\\d+) kB")
                .matcher(Files.readString(Path.of("/proc/" + sort.process().pid() + "/status")));
        assertThat(peak.find()).isTrue();
        assertThat(Long.parseLong(peak.group(1)) >> 10).isLessThanOrEqualTo(20 + 256);
      }
    }
  }

  /** A sort of its own output file that has spilled, and waits for the rest of its input. */
  private Shell.Running startSpilling() throws IOException {
    Files.writeString(directory.resolve("out"), "precious");
    // A JVM that inherits an ignored SIGINT, as from a build in the background, keeps ignoring it.
    Shell.Running sort =
        shell.start(
            "exec perl -e '$SIG{INT} = \"DEFAULT\"; exec @ARGV' shardsort sort -S 1 -T . out - -o out");
    sort.process().getOutputStream().write(Cases.randomLines(20_000).files().get(0));
    sort.process().getOutputStream().flush();
    return sort;
  }

  private List<String> leftovers() {
    return Arrays.stream(directory.toFile().list())
        .filter(name -> name.contains("shardsort"))
        .toList();
  }
}
