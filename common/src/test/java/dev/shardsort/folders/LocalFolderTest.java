package dev.shardsort.folders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.input.SharedFile;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.PartFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocalFolderTest {
  @TempDir Path home;
  private Path root;
  private LocalFolder folder;

  @BeforeEach
  void open() throws IOException {
    root = Files.createDirectory(home.resolve("data"));
    folder = LocalFolder.open(root);
    Files.writeString(
        Files.createDirectory(home.resolve("private")).resolve("secret"), "outside\n");
    Files.writeString(Files.createDirectory(root.resolve("logs")).resolve("a"), "inside\n");
  }

  @AfterEach
  void close() {
    folder.close();
  }

  @Test
  void missingFolderIsNotMade() {
    Path mistyped = home.resolve("dtaa");
    assertThatThrownBy(() -> LocalFolder.open(mistyped))
        .hasMessageContaining(mistyped + ": there is no such folder");
    assertThat(mistyped).doesNotExist();
  }

  @Test
  void identityOutlastsRestartsAndIsNeverReplaced() throws IOException {
    assertThatThrownBy(() -> LocalFolder.open(root))
        .hasMessageContaining("another worker is using it");
    String id = folder.id();
    folder.close();
    folder = LocalFolder.open(root);
    assertThat(folder.id()).isEqualTo(id);

    folder.close();
    Path identity =
        Files.writeString(
            root.resolve(".shardsort/identity.json"), "{\"formatVersion\": 1, \"id\": \"a/b\"}");
    assertThatThrownBy(() -> LocalFolder.open(root)).hasMessageContaining(identity.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "..",
        "../private/secret",
        "logs/../../private",
        "/etc",
        "a\\..\\b",
        "./.shardsort/identity.json",
        "a\0b"
      })
  void nameThatCouldLeadOutIsRefused(String path) {
    assertThatThrownBy(() -> WorkerPath.parse("workers://" + path))
        .hasMessageContaining("workers://");
  }

  @ParameterizedTest
  @ValueSource(strings = {"private", "private/secret", "private/absent", "data/.shardsort"})
  void linkThatLeadsOutIsRefusedEverywhere(String target) throws IOException {
    Files.createSymbolicLink(root.resolve("logs/link"), home.resolve(target));
    List<ThrowableAssert.ThrowingCallable> uses =
        List.of(
            () -> folder.list(new WorkerPath("")),
            () -> folder.list(new WorkerPath("logs/link")),
            () -> folder.open(new SharedFile("logs/link", 8, "", folder.id())),
            () -> new StagedOutputs(folder).begin("0123456789abcdef", new WorkerPath("logs/link")));
    uses.forEach(use -> assertThatThrownBy(use).hasMessageContaining("logs/link leads out"));
    assertThat(PartFiles.names(home.resolve("private"))).containsExactly("secret");
  }

  @Test
  void listsFilesAndInnerLinksButNoMarkers() throws IOException {
    Files.createSymbolicLink(root.resolve("latest"), Path.of("logs/a"));
    Files.writeString(root.resolve("logs/_SUCCESS"), "");
    assertThat(folder.list(new WorkerPath("")).entries())
        .map(Listing.Entry::path)
        .containsExactly("latest", "logs/a");
    assertThat(folder.list(new WorkerPath("absent")).entries()).isEmpty();
  }

  @Test
  void fileMayGrowButNotChange() throws IOException {
    SharedFile seen = folder.list(new WorkerPath("logs/a")).entries().get(0).files().get(0);
    ByteSource file = folder.open(seen);
    Files.writeString(root.resolve("logs/a"), "more\n", StandardOpenOption.APPEND);
    assertThat(file.toArray(0, file.length())).isEqualTo(Case.bytes("inside\n"));
    assertThat(folder.grown(List.of(seen))).containsExactly("logs/a");

    Files.writeString(root.resolve("logs/a"), "rotated, and longer\n");
    assertThatThrownBy(() -> file.toArray(0, file.length()))
        .hasMessageContaining(folder.id() + ":/logs/a changed");
  }
}
