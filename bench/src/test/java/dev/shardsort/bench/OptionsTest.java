package dev.shardsort.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsTest {
  @Test
  void selectsScenariosByNameOrElseAll() {
    Options options = Options.parse(List.of("shapes", "--records", "50", "tera", "--runs", "3"));
    assertThat(options.scenarios()).containsExactly(Scenario.SHAPES, Scenario.TERA);
    assertThat(options.records()).isEqualTo(50);
    assertThat(options.runs()).isEqualTo(3);
    assertThat(Options.parse(List.of()).scenarios()).containsExactly(Scenario.values());
  }

  @ParameterizedTest
  @ValueSource(strings = {"terra", "--runs", "--runs 0", "--runs 4294967297", "--records many"})
  void namesTheMistakenWord(String line) {
    List<String> words = List.of(line.split(" "));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Options.parse(words))
        .withMessageContaining(words.get(0));
  }
}
