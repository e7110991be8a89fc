package dev.shardsort.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.shardsort.ShardSort;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.support.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SortCommandTest {
  @TempDir Path directory;

  @Test
  void sortsFilesAndStandardInputTogether() throws IOException {
    Path file = Files.writeString(directory.resolve("file"), "d\nb");

    assertThat(Outcome.of("c\na\n", "sort", file, "-")).isEqualTo(Outcome.printing("a\nb\nc\nd\n"));
  }

  @Test
  void reportReplacesNeitherInputNorOutput() throws IOException {
    Path file = Files.writeString(directory.resolve("file"), "b\na\n");
    Path link = Files.createSymbolicLink(directory.resolve("link"), file);
    Path output = directory.resolve("output");

    Outcome.of("", "sort", file, "--report", link).assertFailed("the report would replace");
    Outcome.of("", "sort", file, "-o", output, "--report", directory.resolve("./output"))
        .assertFailed("the report would replace");

    assertThat(file).hasContent("b\na\n");
    assertThat(output).doesNotExist();
    assertThat(Outcome.of("", "sort", file, "-o", "/dev/null", "--report", "/dev/null"))
        .isEqualTo(Outcome.printing(""));
  }

  @Test
  void reportHasTheFixedFields() throws IOException {
    Path report = directory.resolve("run.json");

    Outcome.of("d\nc\nb\na\n", "sort", "--shards", 2, "--oversampling", 1, "--report", report);

    assertThat(new HashMap<Object, Object>(Json.read(Files.readString(report)).members()))
        .containsEntry("mode", "sequential")
        .containsEntry("sampling", "regular")
        .containsEntry("oversampling", 1)
        .containsEntry("shards", 2)
        .containsEntry("records", 4)
        .containsEntry("bytes", 8)
        .containsEntry("bucketRecords", List.of(2, 2))
        .containsEntry("spilledBytes", 0)
        .containsEntry("exchangedBytes", 0)
        .containsEntry("retriedTasks", 0)
        .containsKeys("phaseMillis", "totalMillis")
        .containsEntry(
            "workers",
            List.of(
                Map.of(
                    "threads",
                    1,
                    "name",
                    "main",
                    "pid",
                    (int) ProcessHandle.current().pid(),
                    "shards",
                    2,
                    "buckets",
                    2)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sort --shards 0 | invalid --shards '0': expected a whole number from 1",
        "sort --baseline bubble | expected one of radix, merge, quick, heap",
        "sort --key-size 3 | need --record-size",
        "sort --record-size 4 --key-offset 4 | does not fit a --record-size of 4",
        "sort --record-size 4 | standard input: record 1 is cut off after 2 of 4 bytes",
        "sort --frobnicate | --frobnicate",
        "sort -o /no/such/folder/out | cannot write /no/such/folder/out: No such file",
        "sort --report /no/such/folder/r.json | cannot write /no/such/folder/r.json",
        "srot | unknown command 'srot'",
        "generate prose --records 1 | unknown kind 'prose'",
        "generate tera | --records is required"
      })
  void mistakeGetsOneClearLine(String arguments, String message) {
    Outcome.of("a\n", (Object[]) arguments.split(" ")).assertFailed(message);
  }

  @Test
  void javaLibraryKnowsEveryOptionOfTheHelp() {
    List<String> names =
        Pattern.compile("(?m)^ +(-., )?--([a-z0-9-]+)")
            .matcher(Outcome.of("", "sort", "--help").out())
            .results()
            .map(option -> option.group(2))
            .toList();

    assertThat(names)
        .contains("output-dir", "by")
        .allSatisfy(
            name ->
                assertThat(
                        String.valueOf(
                            catchThrowable(() -> ShardSort.builder().option(name, "true"))))
                    .doesNotContain("unknown option"));
  }

  @Test
  void helpIsShortAndLeavesOnlyRareSettingsToTheManPage() {
    String help = Outcome.of("", "sort", "--help").out();

    assertThat(
            Settings.all().stream()
                .map(Setting::name)
                .filter(
                    name -> !help.contains("--" + name + "=") && !help.contains("--" + name + " ")))
        .containsExactlyInAnyOrder(
            "sort",
            "random-salt",
            "as-sort",
            "batch-size",
            "compress-program",
            "sampling",
            "oversampling",
            "baseline",
            "row-group-rows",
            "parquet-codec");
    assertThat(help.lines()).hasSizeLessThan(80).contains("Examples:");
    assertThat(help).contains("or 25%.");
  }
}
