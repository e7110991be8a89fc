package dev.shardsort.output.disk;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.input.Source;
import dev.shardsort.job.SortJob;
import dev.shardsort.job.StepDriver;
import dev.shardsort.job.ThreadDriver;
import dev.shardsort.manifest.Manifest;
import dev.shardsort.manifest.Part;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.output.Destination;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.Cases;
import dev.shardsort.testing.ObservedSteps;
import dev.shardsort.testing.PartFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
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

  private static final String LEFT = ".shardsort-0123456789abcdef";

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
  @ValueSource(strings = {"notes.txt", "part-00000", ".hidden", ".shardsort-notes"})
  void folderWithOtherFilesIsRefusedAndLeftAlone(String name) throws IOException {
    Files.writeString(Files.createDirectory(folder).resolve(name), "precious");

    assertThatThrownBy(() -> sort(PARTS, input, folder))
        .hasMessageContaining("it holds other files, such as " + name);
    assertThat(PartFiles.names(folder)).containsExactly(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"longer", "same size", "link"})
  void partThatWasChangedIsNotReplaced(String change) throws IOException {
    sort(PARTS, input, folder);
    Path part = folder.resolve("part-00001");
    switch (change) {
      case "longer" -> Files.writeString(part, "mine\n", StandardOpenOption.APPEND);
      case "link" -> Files.createSymbolicLink(part, Files.move(part, directory.resolve("moved")));
      default -> {
        PartFiles.flipBit(part);
        Files.setLastModifiedTime(folder.resolve("_manifest.json"), FileTime.fromMillis(0));
      }
    }
    byte[] changed = Files.readAllBytes(part);

    assertThatThrownBy(() -> sort(PARTS, input, folder))
        .hasMessageContaining("part-00001 has changed since it was written");
    assertThat(part).hasBinaryContent(changed);
  }

  @Test
  void commitThatFailsPutsTheEarlierOutputBack() throws IOException {
    sort(PARTS, input, folder);
    List<String> before = PartFiles.names(folder);

    try (PartFolder store = PartFolder.open(new Destination.OfPath(folder))) {
      store.create("staged").finish();
      Manifest twoParts =
          new Manifest(
              List.of(new Part("part-00000", 0, 0, 0, 0), new Part("part-00001", 0, 0, 0, 0)));
      assertThatThrownBy(() -> store.commit(List.of("staged", "staged"), twoParts))
          .hasMessageContaining("No such file");
    }

    assertThat(PartFiles.names(folder)).isEqualTo(before);
    assertThat(PartFiles.joined(folder)).isEqualTo(GIVEN.expected());
  }

  @ParameterizedTest
  @ValueSource(strings = {".output.partial", ".output.partial.d/earlier-_manifest.json"})
  void killedCommitLosesOnlyThePartsThatItsManifestsDescribe(String manifest) throws IOException {
    sort(PARTS, input, folder);
    Files.createDirectory(folder.resolve(LEFT + ".output.partial.d"));
    Files.writeString(folder.resolve(LEFT + ".lock"), LEFT + ".lock\n");
    Files.createFile(folder.resolve(LEFT + ".output.partial"));
    Files.move(folder.resolve("_manifest.json"), folder.resolve(LEFT + manifest), REPLACE_EXISTING);
    PartFiles.flipBit(folder.resolve("part-00001"));
    Files.writeString(folder.resolve("part-00099"), "precious");

    assertThatThrownBy(() -> sort(PARTS, input, folder)).hasMessageContaining("other files");
    assertThat(PartFiles.names(folder)).containsExactly("part-00001", "part-00099");
  }

  @ParameterizedTest
  @CsvSource({
    "own name, rw-rw-rw-, true",
    "'', rw-------, true",
    "'', rw-r--r--, false",
    "precious, rw-------, false"
  })
  void partialFileIsSweptOnlyIfSortMadeItsLock(String content, String permissions, boolean swept)
      throws IOException {
    Path lock = directory.resolve(LEFT + ".lock");
    Files.writeString(lock, content.replace("own name", LEFT + ".lock\n"));
    Files.setPosixFilePermissions(lock, PosixFilePermissions.fromString(permissions));
    Path partial = Files.writeString(directory.resolve(LEFT + ".output.partial"), "half");
    Path withoutLock = Files.writeString(directory.resolve(LEFT + ".partial"), "precious");

    sort(SortOptions.DEFAULTS, input, directory.resolve("out"));

    assertThat(List.of(lock, partial)).allMatch(file -> Files.exists(file) != swept);
    assertThat(withoutLock).hasContent("precious");
  }

  @Test
  void jobThatFailsAfterWritingPartsLeavesNone() throws IOException {
    StepDriver failing =
        ObservedSteps.of(
            ThreadDriver.SEQUENTIAL,
            (job, call) -> {
              if (call.equals("close")) {
                throw new IllegalStateException("late");
              }
            });
    Runnable fails =
        () ->
            assertThatThrownBy(
                    () ->
                        new SortJob(PARTS, NodeResources.of(PARTS))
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

  @Test
  void linkToAnotherFolderIsWarnedOf() throws IOException {
    sort(PARTS, input, folder);
    Files.createSymbolicLink(
        folder.resolve("more"), Files.createDirectory(directory.resolve("more")));

    assertThat(Source.ofPaths(List.of(folder)).get(0).warning().orElseThrow())
        .contains("such as more");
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

  /**
   * Release 0.2.0 wrote the folder, with {@code --by id --part-size 1K}. It must never be edited.
   */
  @Test
  void releasedFolderIsReadWholeAndCanBeReplaced() throws Exception {
    Path released = Path.of(PartFolderTest.class.getResource("/released/manifest-1").toURI());
    Files.createDirectory(folder);
    for (String name : PartFiles.names(released)) {
      Files.copy(released.resolve(name), folder.resolve(name));
    }
    Path output = directory.resolve("out");

    sort(SortOptions.DEFAULTS.with(Settings.BY, "id"), Source.ofPaths(List.of(folder)), output);
    assertThat(output).hasBinaryContent(PartFiles.joined(released));
    assertThat(Files.readAllLines(output)).hasSize(151).startsWith("id,city,amount");

    sort(PARTS, input, folder);
    assertThat(PartFiles.joined(folder)).isEqualTo(GIVEN.expected());
  }

  private Path readBack() {
    Path output = directory.resolve("out");
    sort(SortOptions.DEFAULTS, Source.ofPaths(List.of(folder)), output);
    return output;
  }

  private static void sort(SortOptions options, List<Source> sources, Path output) {
    new SortJob(options, NodeResources.of(options))
        .run(sources, new Destination.OfPath(output), ThreadDriver.SEQUENTIAL);
  }
}
