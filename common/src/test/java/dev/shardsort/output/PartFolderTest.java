package dev.shardsort.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.input.Source;
import dev.shardsort.job.JobResources;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.Cases;
import dev.shardsort.testing.PartFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PartFolderTest {
  private static final SortOptions PARTS = SortOptions.DEFAULTS.with(Settings.PART_SIZE, "1K");
  private static final Case GIVEN = Cases.randomLines(200);

  @TempDir Path directory;
  private Path folder;
  private List<Source> input;

  @BeforeEach
  void writeInput() throws IOException {
    folder = directory.resolve("parts");
    input = GIVEN.writeTo(directory);
  }

  @Test
  void earlierOutputIsReplacedWhole() throws IOException {
    sort(PARTS, input, folder);
    sort(SortOptions.DEFAULTS.with(Settings.PART_SUFFIX, ".txt"), input, folder);

    assertThat(PartFiles.names(folder)).containsExactly("_manifest.json", "part-00000.txt");
    assertThat(PartFiles.joined(folder)).isEqualTo(GIVEN.expected());
  }

  @ParameterizedTest
  @ValueSource(strings = {"notes.txt", "part-00000", ".hidden"})
  void folderWithOtherFilesIsRefusedAndLeftAlone(String name) throws IOException {
    Files.writeString(Files.createDirectory(folder).resolve(name), "precious");

    assertThatThrownBy(() -> sort(PARTS, input, folder))
        .hasMessageContaining("it holds other files, such as " + name);
    assertThat(PartFiles.names(folder)).containsExactly(name);
  }

  @Test
  void jobThatFailsAfterWritingPartsLeavesNone() throws IOException {
    StepDriver failing =
        job -> {
          ThreadDriver.SEQUENTIAL.drive(job);
          throw new IllegalStateException("late");
        };
    Runnable fails =
        () ->
            assertThatThrownBy(
                    () ->
                        new SortJob(PARTS, JobResources.of(PARTS))
                            .run(input, new Destination.OfPath(folder), failing))
                .hasMessage("late");

    fails.run();
    assertThat(folder).doesNotExist();
    sort(PARTS, input, folder);
    fails.run();
    assertThat(PartFiles.joined(folder)).isEqualTo(GIVEN.expected());
  }

  @ParameterizedTest
  @CsvSource({"part-00002, part-00002: No such file", "_manifest.json, parts may be missing"})
  void missingFileIsNoticed(String name, String message) throws IOException {
    sort(PARTS, input, folder);
    Files.delete(folder.resolve(name));

    assertThatThrownBy(this::readBack).hasMessageContaining(message);
  }

  @Test
  void addedPartIsNoticed() throws IOException {
    sort(PARTS, input, folder);
    Files.writeString(folder.resolve("part-00099"), "z\n");

    assertThatThrownBy(this::readBack).hasMessageContaining("part-00099 is not in _manifest.json");
  }

  /** The text is as version 1 wrote it, and must never be edited. */
  @Test
  void storedManifestOpensAndNewerOneIsRefused() throws IOException {
    String stored =
        """
        {"formatVersion": 1, "records": 2, "bytes": 4, "checksumAlgorithm": "crc32c", "parts": [
          {"name": "part-00000", "records": 1, "bytes": 2, "headerBytes": 0, "checksum": "09bde29b"},
          {"name": "part-00001", "records": 1, "bytes": 2, "headerBytes": 0, "checksum": "3d5a4a02"}]}
        """;
    Files.writeString(Files.createDirectory(folder).resolve("part-00000"), "a\n");
    Files.writeString(folder.resolve("part-00001"), "b\n");

    Files.writeString(folder.resolve("_manifest.json"), stored);
    assertThat(readBack()).hasContent("a\nb\n");
    Files.writeString(
        folder.resolve("_manifest.json"), stored.replace("Version\": 1", "Version\": 2"));
    assertThatThrownBy(this::readBack).hasMessageContaining("formatVersion 2");
  }

  private Path readBack() {
    Path output = directory.resolve("out");
    sort(SortOptions.DEFAULTS, Source.ofPaths(List.of(folder)), output);
    return output;
  }

  private static void sort(SortOptions options, List<Source> sources, Path output) {
    new SortJob(options, JobResources.of(options))
        .run(sources, new Destination.OfPath(output), ThreadDriver.SEQUENTIAL);
  }
}
