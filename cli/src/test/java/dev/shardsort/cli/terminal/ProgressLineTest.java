package dev.shardsort.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.support.progress.Progress;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgressLineTest {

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
