package dev.shardsort.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValidateCommandTest {
  @TempDir Path directory;

  @Test
  void gensortDataSortsToThePublishedChecksum() {
    Path input = directory.resolve("in");
    Path output = directory.resolve("out");
    Outcome.of("", "generate", "gensort-ascii", "--records", 163_840, "-o", input);
    Outcome.of("", "sort", "--record-size", 100, "--key-size", 10, input, "-o", output);
    Outcome valid =
        Outcome.printing("Records: 163840\nChecksum: 1400fed7bb2c2\nDuplicate keys: 0\n");

    assertThat(
            Outcome.of(
                "", "validate", output, "--against", input, "--record-size", 100, "--key-size", 10))
        .isEqualTo(valid);
    assertThat(Outcome.of("", "validate", output, "--against", input)).isEqualTo(valid);
  }

  @Test
  void namesTheFirstRecordOutOfOrder() {
    Outcome outcome = Outcome.of("a\nb\nb\na\nc\nb", "validate", "-");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).contains("Records: 6", "Duplicate keys: 1");
    assertThat(outcome.err()).contains("record 4 is out of order (2 in all)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"aa\nbb\n", "aa\nbb\nbb\ncc\n", "aa\naa\ncc\n", "aa\nbx\ncc\n", "ab\nba\ncc\n"})
  void noticesLostDoubledAndChangedRecords(String output) throws IOException {
    Path input = Files.writeString(directory.resolve("in"), "cc\naa\nbb");

    Outcome outcome = Outcome.of(output, "validate", "-", "--against", input);

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("does not hold the input's records");
  }

  @Test
  void comparesRecordsLongerThanItsBuffer() {
    String prefix = "x".repeat(300_000);

    assertThat(Outcome.of(prefix + "a\n" + prefix + "b", "validate", "-").status()).isZero();
    assertThat(Outcome.of(prefix + "b\n" + prefix + "a", "validate", "-").status()).isEqualTo(1);
  }
}
