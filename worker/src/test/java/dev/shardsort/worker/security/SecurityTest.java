package dev.shardsort.worker.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.location.FileLocation;
import dev.shardsort.location.Location;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecurityTest {
  @TempDir Path directory;

  @Test
  void credentialsAreTheOwnersAloneAndNeverReplaced() throws IOException {
    Path folder = directory.resolve("credentials");
    Credentials.create(folder);
    String token = Credentials.readToken(folder);

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder)))
        .isEqualTo("rwx------");
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("certificate.pem", "key.pem", "token");
    for (File file : folder.toFile().listFiles()) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file.toPath())))
          .isEqualTo("rw-------");
    }
    assertThatThrownBy(() -> Credentials.create(folder))
        .hasMessageContaining("already holds credentials");
    assertThat(Credentials.readToken(folder)).isEqualTo(token).hasSize(64);
  }

  @Test
  void credentialsSurviveAnEditorButDamageIsNamed() throws IOException {
    Credentials.create(directory);
    String token = Credentials.readToken(directory);
    for (File file : directory.toFile().listFiles()) {
      Files.writeString(
          file.toPath(), "\ufeff" + Files.readString(file.toPath()).replace("\n", "\r\n"));
    }
    assertThat(Credentials.readToken(directory)).isEqualTo(token);
    assertThat(Credentials.load(directory).certificatePem()).startsWith("-----BEGIN");

    Files.writeString(directory.resolve("key.pem"), "cut off");

    assertThatThrownBy(() -> Credentials.load(directory)).hasMessageContaining("damaged");
  }

  @Test
  void pathsStayUnderTheRootsAfterLinksAreResolved() throws IOException {
    Path root = Files.createDirectory(directory.resolve("data")).toRealPath();
    Path outside = Files.createDirectory(directory.resolve("data-other"));
    Files.createSymbolicLink(root.resolve("out"), outside);
    Files.createSymbolicLink(root.resolve("dangling"), outside.resolve("new"));
    Files.createSymbolicLink(outside.resolve("in"), root);
    DataRoots roots = DataRoots.of(List.of(new FileLocation(root)));

    assertThat(roots.confine(outside + "/in/new", "it"))
        .isEqualTo(new FileLocation(root.resolve("new")));
    for (String path :
        List.of(
            root + "/out/x",
            root + "/dangling",
            root + "/../x",
            root + "/no/../../x",
            outside + "/x",
            "x")) {
      assertThatThrownBy(() -> roots.confine(path, "it"))
          .hasMessage(path + " is not under a --data-root of it");
    }
  }

  @Test
  void rootsInS3ConfineByBucketAndWholePrefix() {
    DataRoots roots =
        DataRoots.of(List.of(Location.of("s3://logs/2026"), Location.of("s3://open")));

    for (String name : List.of("s3://logs/2026/", "s3://logs/2026/a/b..c", "s3://open/any")) {
      assertThat(roots.confine(name, "it")).hasToString(name);
    }
    for (String name :
        List.of(
            "s3://logs/2026-03/a",
            "s3://logs/",
            "s3://logs/2026/../2025/a",
            "s3://opened/a",
            "s3://open/../logs/a",
            "/open")) {
      assertThatThrownBy(() -> roots.confine(name, "it"))
          .hasMessageContaining("not under a --data-root");
    }
    assertThatThrownBy(() -> roots.confine("s3://open@127.0.0.1:1/a", "it"))
        .hasMessageContaining("expected s3://BUCKET/KEY");
  }
}
