package dev.shardsort.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
