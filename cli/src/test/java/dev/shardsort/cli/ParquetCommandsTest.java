package dev.shardsort.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.testing.DuckDb;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet in the commands that check, and in options that are made for text. */
class ParquetCommandsTest {
  private static final String ROWS =
      "SELECT i AS id, i * 7 % 100 AS k, [i] AS more FROM range(500) t(i)";

  @TempDir Path directory;
  private Path input;
  private Path sorted;

  @BeforeEach
  void writeInput() {
    input = DuckDb.write(directory.resolve("in.parquet"), ROWS);
    sorted = directory.resolve("sorted.parquet");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--by k", "--curve z --by k --by id"})
  void checksTheOrder(String keys) {
    assertThat(run("sort " + keys, input, "-o", sorted)).isEqualTo(Outcome.printing(""));

    assertThat(run("sort -c " + keys, sorted)).isEqualTo(Outcome.printing(""));
    assertThat(run("validate " + keys, sorted, "--against", input).status()).isZero();
    Outcome unsorted = run("sort -c " + keys, input);
    assertThat(unsorted.status()).isOne();
    assertThat(unsorted.err()).contains("in.parquet:", "disorder");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "FROM rows; 0",
        "FROM rows WHERE id <> 9; 1",
        "SELECT id, k, if(id = 9, [8], more) AS more FROM rows; 1"
      })
  void validateComparesRowsWhateverTheirEncoding(String query, int status) {
    DuckDb.write(
        sorted,
        "WITH rows AS (" + ROWS + ") " + query + " ORDER BY k",
        "CODEC zstd",
        "PARQUET_VERSION v2");

    assertThat(run("validate --by k", sorted, "--against", input).status()).isEqualTo(status);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-t,", "--comment=#", "--footer=1"})
  void optionForTextIsRefused(String option) {
    run("sort " + option, input, "-o", sorted).assertFailed("Parquet");

    assertThat(sorted).doesNotExist();
  }

  @Test
  void keysThatCannotBeAreNamed() {
    run("sort --by nothing", input, "-o", sorted)
        .assertFailed("has no column 'nothing'; it has id, k");
    run("sort --by more", input, "-o", sorted).assertFailed("'more'");
    run("sort --by k:natural", input, "-o", sorted).assertFailed("'k'");
  }

  private static Outcome run(String words, Object... more) {
    return Outcome.of("", Stream.concat(Stream.of(words.split(" ")), Stream.of(more)).toArray());
  }
}
