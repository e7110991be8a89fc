package dev.shardsort.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputCheckTest {
  @TempDir Path directory;

  @Test
  void ignoresTheOrderOfTiesAndNothingElse() throws IOException {
    String digest = digest("1,a,x", "2,a,y", "3,b,z");

    assertThat(digest("2,a,y", "1,a,x", "3,b,z")).isEqualTo(digest);
    assertThat(
            List.of(
                digest("1,a,x", "3,b,z", "2,a,y"),
                digest("1,a,x", "1,a,x", "3,b,z"),
                digest("1,a,x", "3,b,z")))
        .doesNotContain(digest);
  }

  private String digest(String... rows) throws IOException {
    return OutputCheck.digest(Files.write(directory.resolve("rows"), List.of(rows)), List.of(1));
  }
}
