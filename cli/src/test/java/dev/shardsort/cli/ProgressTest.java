package dev.shardsort.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.support.progress.Progress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgressTest {
  @TempDir Path directory;

  @Test
  void pipeGetsProgressOnlyWhenAsked() {
    String file = directory.resolve("data").toString();
    List<List<String>> commands =
        List.of(
            List.of("generate", "tera", "--records", "20000", "-o", file),
            List.of("sort", file, "-o", file),
            List.of("sort", "-m", file, "-o", file),
            List.of("sort", "-c", file),
            List.of("validate", file));

    for (List<String> command : commands) {
      Outcome quiet = Outcome.of("", command.toArray());
      Outcome shown =
          Outcome.of("", Stream.concat(command.stream(), Stream.of("--progress")).toArray());

      assertThat(quiet.err()).isEmpty();
      assertThat(shown.out()).isEqualTo(quiet.out());
      assertThat(shown.err())
          .as("%s", command)
          .containsPattern("\n[a-z]+ +100% \\[=+ *\\] .*B/s\n$");
    }
  }

  @Test
  void lineHasPhaseRateAndTimeLeft() {
    try (ProgressLine line = new ProgressLine(79)) {
      String text =
          line.draw(new Progress.Snapshot("sort", 250_000_000, 1_000_000_000), Duration.ofHours(1));

      assertThat(text)
          .hasSize(79)
          .startsWith("sort       25% [=")
          .contains("250/1000 MB (1:00:0", "/ 3:00:")
          .endsWith("69.4 kB/s");
      assertThat(line.draw(new Progress.Snapshot("read", 3_000_000, 0), Duration.ofSeconds(2)))
          .isEqualTo("read      3.00 MB at 1.50 MB/s, 2 s");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 12, 40})
  void lineFitsNarrowTerminal(int columns) {
    try (ProgressLine line = new ProgressLine(columns)) {
      assertThat(line.draw(new Progress.Snapshot("merge", 1, 2), Duration.ofSeconds(1)))
          .hasSizeLessThanOrEqualTo(columns);
    }
  }
}
