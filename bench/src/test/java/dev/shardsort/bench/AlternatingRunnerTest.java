package dev.shardsort.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlternatingRunnerTest {
  private static final SortProgram LEFT = new SortProgram("left", List.of(), Path.of("input"));
  private static final SortProgram RIGHT = LEFT.named("right");

  private final List<String> started = new ArrayList<>();

  @Test
  void alternatesAndTimesNeitherOraclesNorTheWarmUp() throws IOException {
    List<Result> results =
        race(program -> "same")
            .run(new Comparison("", List.of(LEFT, RIGHT), List.of(LEFT.named("oracle"))));

    assertThat(started)
        .containsExactly("oracle", "left", "right", "left", "right", "right", "left");
    assertThat(results.get(0).runs()).map(Run::seconds).containsExactly(4.0, 7.0);
    assertThat(results.get(1).runs()).map(Run::seconds).containsExactly(5.0, 6.0);
  }

  @Test
  void failsWhenOnlyTheLastOutputDiffers() {
    AlternatingRunner race = race(program -> started.size() < 6 ? "right" : "wrong");
    assertThatIOException()
        .isThrownBy(() -> race.run(Comparison.of("", LEFT, RIGHT)))
        .withMessage("the output of 'left' differs from that of 'left'");
  }

  @Test
  void failsWhenTheOracleDisagrees() {
    assertThatIOException()
        .isThrownBy(
            () -> race(SortProgram::name).run(new Comparison("", List.of(LEFT), List.of(RIGHT))));
  }

  @Test
  void allowsOtherInputsOtherOutputs() throws IOException {
    SortProgram other = new SortProgram("other", List.of(), Path.of("other input"));
    assertThat(race(SortProgram::name).run(Comparison.of("", LEFT, other))).hasSize(2);
  }

  @Test
  void digestsAnOutputToItsLastByte(@TempDir Path folder) throws IOException {
    byte[] bytes = new byte[200_001];
    String digest = OutputCheck.digest(Files.write(folder.resolve("first"), bytes));
    assertThat(OutputCheck.digest(Files.write(folder.resolve("same"), bytes))).isEqualTo(digest);
    bytes[bytes.length - 1] = 1;
    assertThat(OutputCheck.digest(Files.write(folder.resolve("changed"), bytes)))
        .isNotEqualTo(digest);
  }

  /** Two rounds, in which the n-th process started takes n seconds. */
  private AlternatingRunner race(Function<SortProgram, String> outputDigest) {
    return new AlternatingRunner(
        program -> {
          started.add(program.name());
          return new Run(
              started.size(),
              Double.NaN,
              OptionalLong.empty(),
              outputDigest.apply(program),
              List.of());
        },
        2);
  }

  @Test
  void holdsCopyToItsInput(@TempDir Path folder) throws IOException {
    Path input = Files.writeString(folder.resolve("input"), "b\na\n");
    Comparison copying = Comparison.of("", new SortProgram("copy", List.of(), input, false));
    String digest = OutputCheck.digest(input);

    assertThat(race(program -> digest).run(copying)).hasSize(1);
    assertThatIOException().isThrownBy(() -> race(program -> "other").run(copying));
  }
}
