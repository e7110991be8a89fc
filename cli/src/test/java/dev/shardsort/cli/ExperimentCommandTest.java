package dev.shardsort.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.Baseline;
import dev.shardsort.tools.experiment.Trial;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExperimentCommandTest {
  @Test
  void tablesHaveThePapersCells() {
    assertThat(
            IntStream.rangeClosed(1, Trial.TABLES)
                .map(table -> Trial.rows(table, 1).stream().mapToInt(List::size).sum()))
        .containsExactly(75, 30, 75, 60, 30, 30, 75, 45);
    assertThat(Trial.rows(1, 1).get(14).get(4))
        .isEqualTo(new Trial(1, 32_768_000, Baseline.QUICK, 256, 1, 0, 1));
    assertThat(Trial.rows(6, 1).get(0).get(2).oversampling()).isEqualTo(528);
  }

  @Test
  void printsVerifiedCellsWithinLemmaOnesBound() {
    List<String> lines =
        Outcome.of("", "experiment", "--quick", "--table", 7, "--records", 8000, "--csv")
            .out()
            .lines()
            .toList();

    assertThat(lines).hasSize(16);
    assertThat(lines.stream().skip(1).map(line -> line.split(",")))
        .allMatch(cells -> Long.parseLong(cells[11]) <= Long.parseLong(cells[12]));
  }
}
