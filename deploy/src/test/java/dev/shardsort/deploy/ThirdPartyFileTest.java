package dev.shardsort.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ThirdPartyFileTest {
  @TempDir Path directory;

  @Test
  void libraryWithoutItsNoticeFailsTheBuildUntilOneIsAdded() throws IOException {
    Path jar = directory.resolve("tiny-1.jar");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.putNextEntry(new ZipEntry("Tiny.class"));
    }
    List<Library> libraries = List.of(new Library(jar, "org.example", "tiny", List.of("MIT")));
    Files.writeString(directory.resolve("Apache-2.0.txt"), "The Apache text");

    assertThatThrownBy(() -> ThirdPartyFile.text(libraries, directory))
        .hasMessageContainingAll("tiny-1.jar", "tiny.txt");

    Files.writeString(directory.resolve("tiny.txt"), "Copyright of tiny");
    assertThat(ThirdPartyFile.text(libraries, directory))
        .contains("tiny-1.jar (org.example)\n    MIT\n", "Copyright of tiny", "The Apache text");
  }
}
